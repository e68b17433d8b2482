namespace TypedTools;

/// <summary>One request to a model, with its deltas and usage turned into events.</summary>
internal sealed class ModelCall(EventSink sink, PartialJson? snapshots)
{
    private bool _sawText;

    public static async ValueTask<ModelReply> SendAsync(IChatModel model, ModelRequest request, RunContext context)
    {
        ModelCall? stream = null;
        if (context is { IsStreaming: true, Sink: { } events })
        {
            stream = new ModelCall(events, request.Output is null ? null : new PartialJson());
            request = request with { OnDelta = stream.ForwardAsync };
        }

        ModelReply reply = await model.GenerateAsync(request, context.Cancellation).ConfigureAwait(false);
        Usage total = context.Run.Spend(reply.Usage);

        // A model or a cache that answers whole still reaches a reader of deltas.
        if (stream is { _sawText: false } && reply.Message.Text is { Length: > 0 } text)
        {
            await stream.ForwardTextAsync(text).ConfigureAwait(false);
        }

        await context.EmitAsync(new UsageReported(reply.Usage, total)).ConfigureAwait(false);
        return reply;
    }

    private ValueTask ForwardAsync(ModelDelta delta) => delta.Kind switch
    {
        DeltaKind.Text => ForwardTextAsync(delta.Text),
        DeltaKind.Reasoning => sink(new ReasoningDelta(delta.Text)),
        DeltaKind.Arguments => sink(new ArgumentsDelta(delta.CallId ?? "", delta.ToolName ?? "", delta.Text)),
        _ => default,
    };

    private ValueTask ForwardTextAsync(string text)
    {
        _sawText = true;
        var delta = new TextDelta(text);
        RunEvent? snapshot = snapshots?.Add(text);
        return snapshot is null ? sink(delta) : ForwardBothAsync(delta, snapshot);
    }

    private async ValueTask ForwardBothAsync(RunEvent first, RunEvent second)
    {
        await sink(first).ConfigureAwait(false);
        await sink(second).ConfigureAwait(false);
    }
}
