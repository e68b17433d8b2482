namespace TypedTools;

internal sealed class WhenStep(Func<Conversation, bool> condition, Step then, Step? otherwise) : Step
{
    private const int Then = 0;
    private const int Otherwise = 1;

    internal override string Shape => $"when({then.Shape},{otherwise?.Shape})";

    internal override bool AlwaysAnswers => then.AlwaysAnswers && otherwise is { AlwaysAnswers: true };

    internal override async ValueTask<Conversation> ExecuteAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        int branch = resume?.Position ?? Choose(conversation);
        Step? step = branch == Then ? then : otherwise;
        if (step is null && resume is not null)
        {
            throw ResumeException.Damaged();
        }

        if (step is null)
        {
            return conversation;
        }

        Conversation result = await step
            .ExecuteAsync(conversation, context, resume?.RequiredInner)
            .ConfigureAwait(false);
        return result.Frame is null ? result : result.Within(new Frame { Position = branch });
    }

    private int Choose(Conversation conversation) => condition(conversation) ? Then : Otherwise;
}
