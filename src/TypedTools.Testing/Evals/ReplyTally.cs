namespace TypedTools.Testing;

/// <summary>Adds up replies as they arrive, so that a case that throws or times out still shows what it spent and called.</summary>
internal sealed class ReplyTally
{
    private readonly Lock _gate = new();
    private readonly List<ToolCall> _calls = [];
    private Usage _usage;

    public (Usage Usage, ToolCall[] Calls) Read()
    {
        lock (_gate)
        {
            return (_usage, [.. _calls]);
        }
    }

    /// <summary>Goes outermost, where replies have their cost.</summary>
    public RunOptions Attach(RunOptions options) => options with { ModelMiddleware = [CountAsync, .. options.ModelMiddleware] };

    private async ValueTask<ModelReply> CountAsync(IChatModel next, ModelRequest request, CancellationToken cancellationToken)
    {
        ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);
        lock (_gate)
        {
            _usage += reply.Usage;
            _calls.AddRange(reply.Message.ToolCalls);
        }

        return reply;
    }
}
