namespace TypedTools;

internal sealed class WhenStep(Func<Conversation, bool> condition, Step then, Step? otherwise) : Step
{
    internal override string Shape => $"when({then.Shape},{otherwise?.Shape})";

    internal override bool AlwaysAnswers => then.AlwaysAnswers && otherwise is { AlwaysAnswers: true };

    internal override async ValueTask<Conversation> ExecuteAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        int branch = resume?.Position ?? (condition(conversation) ? 0 : 1);
        if ((branch == 0 ? then : otherwise) is not { } step)
        {
            return resume is null ? conversation : throw ResumeException.Damaged();
        }

        Conversation result = await step.ExecuteAsync(conversation, context, resume?.RequiredInner).ConfigureAwait(false);
        return result.Frame is null ? result : result.Within(new Frame { Position = branch });
    }
}
