namespace TypedTools;

internal sealed class RetryStep(Step step, RetryOptions options) : Step
{
    internal override string Shape => $"retry({step.Shape})";

    internal override bool AlwaysAnswers => step.AlwaysAnswers;

    internal override async ValueTask<Conversation> ExecuteAsync(
        Conversation conversation,
        RunContext context,
        Frame? resume)
    {
        if (resume is { History: null })
        {
            throw ResumeException.Damaged();
        }

        Message[] start = resume?.History ?? conversation.Messages;
        int exchangesBefore = context.CompletedExchanges.Count;

        // Tools have changed the world, so a later attempt starts with their calls and results, and not from nothing.
        Message[] Kept() => [.. start, .. context.CompletedExchanges.Skip(exchangesBefore)];

        for (int attempt = resume?.Position ?? 1; ; attempt++)
        {
            try
            {
                Conversation result = await step
                    .ExecuteAsync(conversation, context, resume?.RequiredInner)
                    .ConfigureAwait(false);
                if (result.Frame is null)
                {
                    return result;
                }

                return result.Within(new Frame { Position = attempt, History = Kept() });
            }
            catch (Exception failure) when (attempt < options.MaxAttempts && MayRetry(failure, context))
            {
                // A resume that failed before it reached its calls is tried again as a resume, or its decisions would
                // be lost.
                if (resume is null || context.Progress.HasActed)
                {
                    resume = null;
                    conversation = conversation
                        .With(Kept(), StopReason.Completed, context.Run.Usage)
                        .WithHandoffs(context.Progress.Handoffs);
                    await context.StoreHistoryAsync(conversation).ConfigureAwait(false);
                }

                await context.EmitAsync(new StepRetried(attempt, failure)).ConfigureAwait(false);
                TimeSpan wait = Backoff(attempt, failure);
                await Task.Delay(wait, context.Run.Options.TimeProvider, context.Cancellation).ConfigureAwait(false);
            }
        }
    }

    private static bool IsLasting(Exception failure) => failure
        is BudgetExceededException
        or ProviderException { IsTransient: false, Kind: not ProviderErrorKind.InvalidReply };

    private bool MayRetry(Exception failure, RunContext context)
    {
        bool isCancellation = failure is OperationCanceledException { InnerException: not TimeoutException };
        if (isCancellation || context.IsFatal(failure))
        {
            return false;
        }

        return options.ShouldRetry?.Invoke(failure) ?? !IsLasting(failure);
    }

    private TimeSpan Backoff(int attempt, Exception failure)
    {
        double growth = Math.Pow(2, Math.Min(attempt - 1, 30));
        double jitter = 0.75 + (Random.Shared.NextDouble() / 2);
        double asked = (failure as ProviderException)?.RetryAfter?.TotalSeconds ?? 0;
        double seconds = Math.Max(options.Delay.TotalSeconds * growth * jitter, asked);
        return TimeSpan.FromSeconds(Math.Min(seconds, options.MaxDelay.TotalSeconds));
    }
}
