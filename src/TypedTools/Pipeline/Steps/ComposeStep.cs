namespace TypedTools;

internal sealed class ComposeStep(Step[] steps) : Step
{
    // Steps before the last one that is sure to answer write drafts, which a typed output must not constrain.
    private readonly int _lastAnswer = Array.FindLastIndex(steps, step => step.AlwaysAnswers);

    internal override string Shape => "compose(" + string.Join(',', steps.Select(step => step.Shape)) + ")";

    internal override bool AlwaysAnswers => _lastAnswer >= 0;

    internal override async ValueTask<Conversation> ExecuteAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        if (resume?.Position >= steps.Length)
        {
            throw ResumeException.Damaged();
        }

        RunContext drafting = context.ForDraft();
        for (int i = resume?.Position ?? 0; i < steps.Length; i++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            RunContext own = i < _lastAnswer ? drafting : context;
            conversation = await steps[i].ExecuteAsync(conversation, own, resume?.RequiredInner).ConfigureAwait(false);
            if (conversation.Frame is not null)
            {
                return conversation.Within(new Frame { Position = i });
            }

            resume = null;
        }

        return conversation;
    }
}
