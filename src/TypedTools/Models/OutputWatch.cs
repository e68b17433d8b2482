namespace TypedTools;

/// <summary>Notes whether any of a streamed reply has reached the caller.</summary>
internal sealed class OutputWatch(Func<ModelDelta, ValueTask> onDelta)
{
    public bool HasStarted { get; private set; }

    /// <summary>
    /// Routes a request's stream through a new watch. Returns null if the request asks for no stream.
    /// </summary>
    public static OutputWatch? Attach(ref ModelRequest request)
    {
        if (request.OnDelta is null)
        {
            return null;
        }

        var watch = new OutputWatch(request.OnDelta);
        request = request with { OnDelta = watch.PassAsync };
        return watch;
    }

    private ValueTask PassAsync(ModelDelta delta)
    {
        HasStarted = true;
        return onDelta(delta);
    }
}
