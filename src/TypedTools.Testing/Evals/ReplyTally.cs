namespace TypedTools.Testing;

/// <summary>
/// Adds up replies as they arrive, so that a case that throws or times out still shows what it spent and called.
/// </summary>
internal sealed class ReplyTally
{
    private readonly Lock _gate = new();
    private readonly List<ToolCall> _calls = [];
    private Usage _usage;
    private Exception? _miss;

    /// <summary>
    /// The first request that a script or recording could not answer.
    /// A run goes on after one in a sub-agent, and its checks then prove nothing.
    /// </summary>
    public Exception? Miss => _miss;

    /// <summary>A model that gave a reply without token counts, which a ceiling must not take for zero.</summary>
    public string? Unmetered { get; private set; }

    public (Usage Usage, ToolCall[] Calls) Read()
    {
        lock (_gate)
        {
            return (_usage, [.. _calls]);
        }
    }

    /// <summary>Goes outermost, where replies have their cost.</summary>
    public RunOptions Attach(RunOptions options) =>
        options with { ModelMiddleware = [CountAsync, .. options.ModelMiddleware] };

    private async ValueTask<ModelReply> CountAsync(
        IChatModel next,
        ModelRequest request,
        CancellationToken cancellationToken)
    {
        ModelReply reply;
        try
        {
            reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception miss) when (miss is ScriptException or ReplayException)
        {
            Interlocked.CompareExchange(ref _miss, miss, comparand: null);
            throw;
        }

        lock (_gate)
        {
            _usage += reply.Usage;
            if (reply.Usage.TotalTokens == 0)
            {
                Unmetered ??= next.Name;
            }

            _calls.AddRange(reply.Message.ToolCalls);
        }

        return reply;
    }
}
