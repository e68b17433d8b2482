namespace TypedTools;

/// <summary>One request to a model, with its deltas and usage turned into events.</summary>
internal sealed class ModelCall(EventSink sink, PartialJson? snapshots)
{
    private bool _sawText;

    public static async ValueTask<ModelReply> SendAsync(IChatModel model, ModelRequest request, RunContext context)
    {
        ModelCall? stream = context is { Streaming: true, Sink: { } events } ? new(events, request.Output is null ? null : new PartialJson()) : null;
        ModelReply reply = await model.GenerateAsync(stream is null ? request : request with { OnDelta = stream.ForwardAsync }, context.Cancellation).ConfigureAwait(false);
        Usage total = context.Run.Spend(reply.Usage);

        // A model or a cache that answers whole still reaches a reader of deltas.
        if (stream is { _sawText: false } && reply.Message.Text is { Length: > 0 } text)
        {
            await stream.ForwardAsync(new ModelDelta(DeltaKind.Text, text)).ConfigureAwait(false);
        }

        await context.EmitAsync(new UsageReported(reply.Usage, total)).ConfigureAwait(false);
        return reply;
    }

    private ValueTask ForwardAsync(ModelDelta delta)
    {
        switch (delta.Kind)
        {
            case DeltaKind.Text:
                _sawText = true;
                return snapshots?.Add(delta.Text) is { } snapshot ? ForwardBothAsync(new TextDelta(delta.Text), snapshot) : sink(new TextDelta(delta.Text));
            case DeltaKind.Reasoning:
                return sink(new ReasoningDelta(delta.Text));
            case DeltaKind.Arguments:
                return sink(new ArgumentsDelta(delta.CallId ?? "", delta.ToolName ?? "", delta.Text));
            default:
                return default;
        }
    }

    private async ValueTask ForwardBothAsync(RunEvent first, RunEvent second)
    {
        await sink(first).ConfigureAwait(false);
        await sink(second).ConfigureAwait(false);
    }
}
