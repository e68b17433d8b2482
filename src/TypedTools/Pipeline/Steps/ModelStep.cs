namespace TypedTools;

/// <summary>The tool loop, and the handoff that may follow it.</summary>
internal sealed class ModelStep(Func<RunState, IChatModel> resolve) : Step
{
    internal override string Shape => "model";

    internal override bool AlwaysAnswers => true;

    internal override async ValueTask<Conversation> ExecuteAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        if (resume?.Handoff is { } taken)
        {
            return await HandoffBinding.TakeAsync(taken, conversation, context, resume.RequiredInner).ConfigureAwait(false);
        }

        var loop = new ToolLoop(MiddlewareModel.Wrap(resolve(context.Run), context.ModelMiddleware, context.Run.Options), conversation, context);
        Conversation result = await loop.RunAsync(resume).ConfigureAwait(false);
        return loop.Handoff is { } name ? await HandoffBinding.TakeAsync(name, result, context, null).ConfigureAwait(false) : result;
    }
}
