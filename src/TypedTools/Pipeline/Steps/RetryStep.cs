namespace TypedTools;

internal sealed class RetryStep(Step step, RetryOptions options) : Step
{
    internal override string Shape => $"retry({step.Shape})";

    internal override bool AlwaysAnswers => step.AlwaysAnswers;

    internal override async ValueTask<Conversation> ExecuteAsync(Conversation conversation, RunContext context, Frame? resume)
    {
        Message[] start = resume is null ? conversation.Messages : resume.History ?? throw ResumeException.Damaged();
        int mark = context.Trail.Count;

        // Tools have changed the world, so a later attempt starts with their calls and results, and not from nothing.
        Message[] Kept() => [.. start, .. context.Trail.Skip(mark)];

        for (int attempt = resume?.Position ?? 1; ; attempt++)
        {
            try
            {
                Conversation result = await step.ExecuteAsync(conversation, context, resume?.RequiredInner).ConfigureAwait(false);
                return result.Frame is null ? result : result.Within(new Frame { Position = attempt, History = Kept() });
            }
            catch (Exception failure) when (attempt < options.MaxAttempts && MayRetry(failure, context))
            {
                // A resume that failed before it reached its calls is tried again as a resume, or its decisions would be lost.
                if (resume is null || context.Acted.IsSet)
                {
                    resume = null;
                    conversation = conversation.With(Kept(), StopReason.Completed, context.Run.Usage);
                    await context.StoreHistoryAsync(conversation).ConfigureAwait(false);
                }

                await context.EmitAsync(new StepRetried(attempt, failure)).ConfigureAwait(false);
                await Task.Delay(Backoff(attempt, failure), context.Run.Options.TimeProvider, context.Cancellation).ConfigureAwait(false);
            }
        }
    }

    private bool MayRetry(Exception failure, RunContext context) =>
        !context.IsFatal(failure)
        && failure is not OperationCanceledException { InnerException: not TimeoutException }
        && (options.ShouldRetry?.Invoke(failure) ?? failure is not (BudgetExceededException or ProviderException { IsTransient: false, Kind: not ProviderErrorKind.InvalidReply }));

    private TimeSpan Backoff(int attempt, Exception failure)
    {
        double seconds = options.Delay.TotalSeconds * Math.Pow(2, Math.Min(attempt - 1, 30)) * (0.75 + (Random.Shared.NextDouble() / 2));
        double asked = (failure as ProviderException)?.RetryAfter?.TotalSeconds ?? 0;
        return TimeSpan.FromSeconds(Math.Min(Math.Max(seconds, asked), options.MaxDelay.TotalSeconds));
    }
}
