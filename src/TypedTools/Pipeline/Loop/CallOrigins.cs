namespace TypedTools;

/// <summary>The origins of the calls that came back to one caller: the loop, or a piece of middleware.</summary>
/// <remarks>
/// Middleware may take tools out of a request, send several, and copy, rename or write calls. A model's call answers
/// the request that reached the model. A call that middleware wrote answers the request that reached that middleware.
/// </remarks>
internal sealed class CallOrigins
{
    // Middleware may have several requests under way at once.
    private readonly List<CallOrigin> _origins = [];

    /// <summary>Notes the reply of the next link, which had got <paramref name="inner"/> from further in.</summary>
    public void Add(ModelRequest request, ModelReply reply, CallOrigins inner)
    {
        IReadOnlyList<ToolCall> calls = reply.Message.ToolCalls;
        List<CallOrigin> received = inner.Copy();
        CallOrigin[] traced = [.. calls.Select(call => Trace(call, request, calls, received))];
        lock (_origins)
        {
            _origins.AddRange(traced);
        }
    }

    public CallOrigin Of(ToolCall call)
    {
        lock (_origins)
        {
            return _origins.FindLast(origin => origin.Call == call)!;
        }
    }

    private static CallOrigin Trace(
        ToolCall call,
        ModelRequest request,
        IReadOnlyList<ToolCall> returned,
        List<CallOrigin> received)
    {
        CallOrigin? same = received.FindLast(origin => origin.Call == call)
            ?? received.FindLast(origin => origin.Call.Id == call.Id && origin.Call.Name == call.Name)
            ?? received.FindLast(origin => origin.Call.Name == call.Name);
        if (same is not null)
        {
            return same with { Call = call };
        }

        // A name that the model was not offered is being mended, which must unhide nothing.
        List<CallOrigin> sources = FindRenamed(call, returned, received);
        if (sources.Find(source => source.FindOffered() is null) is { } mended)
        {
            return mended with { Call = call };
        }

        IEnumerable<Tool> aliases = sources.SelectMany(source => source.Aliases.Append(source.FindOffered()!));
        return new CallOrigin(call, request, [.. aliases]);
    }

    /// <summary>The calls that a call with a new name may have been made from. With none, it is a new call.</summary>
    private static List<CallOrigin> FindRenamed(
        ToolCall call,
        IReadOnlyList<ToolCall> returned,
        List<CallOrigin> received)
    {
        List<CallOrigin> vanished = received.FindAll(origin => !returned.Any(each => each.Name == origin.Call.Name));
        List<CallOrigin> sameId = vanished.FindAll(origin => origin.Call.Id == call.Id);
        if (sameId.Count == 1)
        {
            return sameId;
        }

        List<ToolCall> appeared = returned
            .Where(each => !received.Exists(origin => origin.Call.Name == each.Name))
            .ToList();
        return appeared.Count == vanished.Count ? [vanished[appeared.IndexOf(call)]] : vanished;
    }

    private List<CallOrigin> Copy()
    {
        lock (_origins)
        {
            return [.. _origins];
        }
    }
}
