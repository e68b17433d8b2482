namespace TypedTools;

/// <summary>Follows one reply's calls out through the middleware, to know which request each of them answers.</summary>
/// <remarks>
/// Middleware may take tools out of a request, send several, and copy, rename or write calls. A model's call answers
/// the request that reached the model. A call that middleware wrote answers the request that reached that middleware.
/// </remarks>
internal sealed class CallOrigins
{
    // Middleware may have several requests under way at once.
    private readonly List<Origin> _origins = [];

    /// <summary>Marks the point before a link is asked. What is noted after it came from inside that link.</summary>
    public int Mark()
    {
        lock (_origins)
        {
            return _origins.Count;
        }
    }

    /// <summary>Notes the calls that the model made.</summary>
    public void NoteModel(ModelRequest request, ModelReply reply)
    {
        lock (_origins)
        {
            _origins.AddRange(reply.Message.ToolCalls.Select(call => new Origin(call, request)));
        }
    }

    /// <summary>Notes the calls that a piece of middleware returned for the request that it was given.</summary>
    public void NoteMiddleware(ModelRequest request, ModelReply reply, int mark)
    {
        lock (_origins)
        {
            List<Origin> inside = _origins[mark..];
            foreach (ToolCall call in reply.Message.ToolCalls)
            {
                _origins.Add(new Origin(call, Trace(call, inside) ?? request));
            }
        }
    }

    /// <summary>The request behind a call that came out of the whole chain.</summary>
    public ModelRequest RequestBehind(ToolCall call)
    {
        lock (_origins)
        {
            return _origins.FindLast(origin => origin.Call == call)!.Request;
        }
    }

    /// <summary>
    /// Returns the request further in that a call answers, or null if the call is the middleware's own.
    /// </summary>
    private static ModelRequest? Trace(ToolCall call, List<Origin> inside)
    {
        Origin? same = inside.FindLast(origin => origin.Call == call)
            ?? inside.FindLast(origin => origin.Call.Id == call.Id && origin.Call.Name == call.Name)
            ?? inside.FindLast(origin => origin.Call.Name == call.Name);
        if (same is not null)
        {
            return same.Request;
        }

        // A name that the model was offered is being mapped back. Any other is being mended, which unhides nothing.
        Origin? renamed = inside.FindLast(origin => origin.Call.Id == call.Id);
        return renamed is null || renamed.WasOffered ? null : renamed.Request;
    }

    private sealed record Origin(ToolCall Call, ModelRequest Request)
    {
        public bool WasOffered => Offer.AllowsCalls(Request) && Offer.Find(Request, Call.Name) is not null;
    }
}
