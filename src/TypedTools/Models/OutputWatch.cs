namespace TypedTools;

/// <summary>Notes whether any of a streamed reply has reached the caller.</summary>
internal sealed class OutputWatch(Func<ModelDelta, ValueTask> onDelta)
{
    public bool HasStarted { get; private set; }

    public ValueTask PassAsync(ModelDelta delta)
    {
        HasStarted = true;
        return onDelta(delta);
    }
}
