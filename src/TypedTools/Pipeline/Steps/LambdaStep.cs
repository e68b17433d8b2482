namespace TypedTools;

internal sealed class LambdaStep(Func<Conversation, StepContext, ValueTask<Conversation>> change) : Step
{
    internal override string Shape => "lambda";

    internal override async ValueTask<Conversation> ExecuteAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        if (resume is not null)
        {
            throw ResumeException.Damaged();
        }

        Conversation? changed = await change(conversation, new StepContext(context)).ConfigureAwait(false);
        if (changed is null)
        {
            throw new InvalidOperationException("A step made with Step.From returned null. Return the conversation.");
        }

        // Only the history is the lambda's to change: usage and the rest of the report belong to the run.
        Message[] history = Runner.Begin(changed).Messages;
        Conversation result = conversation.With(history, conversation.StopReason, context.Run.Usage);
        await context.StoreHistoryAsync(result).ConfigureAwait(false);
        return result;
    }
}
