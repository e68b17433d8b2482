namespace TypedTools;

internal sealed class ComposeStep(Step[] steps) : Step
{
    // Steps before the last one that is sure to answer write drafts, which a typed output must not constrain.
    private readonly int _lastAnswer = Array.FindLastIndex(steps, step => step.AlwaysAnswers);

    internal override string Shape => $"compose({string.Join(',', steps.Select(step => step.Shape))})";

    internal override bool AlwaysAnswers => _lastAnswer >= 0;

    internal override async ValueTask<Conversation> ExecuteAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        if (resume?.Position >= steps.Length)
        {
            throw ResumeException.Damaged();
        }

        RunContext drafting = context.Output is null ? context : context with { Output = null };
        for (int i = resume?.Position ?? 0; i < steps.Length; i++, resume = null)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            conversation = await steps[i].ExecuteAsync(conversation, i < _lastAnswer ? drafting : context, resume?.RequiredInner).ConfigureAwait(false);
            if (conversation.Frame is not null)
            {
                return conversation.Within(new Frame { Position = i });
            }
        }

        return conversation;
    }
}
