namespace TypedTools;

/// <summary>The tool loop, and the handoff that may follow it.</summary>
internal sealed class ModelStep(Func<RunState, IChatModel> resolve) : Step
{
    internal override string Shape => "model";

    internal override bool AlwaysAnswers => true;

    internal override async ValueTask<Conversation> ExecuteAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        if (resume?.Handoff is { } taken)
        {
            return await HandoffBinding
                .EnterTargetAsync(taken, conversation, context, resume.RequiredInner)
                .ConfigureAwait(false);
        }

        var loop = new ToolLoop(resolve(context.Run), conversation, context);
        Conversation result = await loop.RunAsync(resume).ConfigureAwait(false);
        if (loop.Handoff is not { } handoff)
        {
            return result;
        }

        return await HandoffBinding.TakeAsync(handoff, result, context).ConfigureAwait(false);
    }
}
