namespace TypedTools;

/// <summary>Executes one admitted call: retries around the time-out, and that around the middleware.</summary>
internal static class ToolRunner
{
    /// <summary>All that the model learns of an unexpected exception, whose text may hold secrets.</summary>
    public static ToolResult Failed(ToolCall call) => ToolResult.FromError($"The tool '{call.Name}' failed.");

    /// <summary>Leaves the call finished, or paused inside a sub-agent.</summary>
    public static async ValueTask RunAsync(CallSlot slot)
    {
        RunContext context = slot.Context;
        context.Cancellation.ThrowIfCancellationRequested();
        if (slot.Refusal is { } refusal)
        {
            await slot.FinishAsync(refusal.Result, refusal.Failure).ConfigureAwait(false);
            return;
        }

        if (!slot.Started)
        {
            context.Progress.MarkActed();
            await context.Run.Journal.AddStartAsync(slot.Call, context.IsHidden).ConfigureAwait(false);
            await context.EmitAsync(new ToolStarted(slot.Call)).ConfigureAwait(false);

            // A slow reader can hold the run at that event for any length of time.
            context.Cancellation.ThrowIfCancellationRequested();
            slot.Started = true;
        }

        for (int retriesLeft = context.Agent.ToolRetries; ; retriesLeft--)
        {
            using var attempt = new ToolAttempt(slot);
            (ToolResult result, Exception? failure) = await ToolTrace.RunAsync(attempt).ConfigureAwait(false);
            if (failure is null && attempt.PausedAgent is { } paused)
            {
                slot.Progress = slot.Progress with { Agent = paused };
                return;
            }

            if (attempt.IsPauseIntact && (attempt.AgentFailure ?? failure) is { } cause)
            {
                slot.ResumeFailure = cause;
                return;
            }

            bool mayRetry = retriesLeft > 0 && attempt.MayRepeat && !context.Cancellation.IsCancellationRequested;
            if (failure is null || !mayRetry)
            {
                await slot.FinishAsync(result, failure).ConfigureAwait(false);
                return;
            }

            await context.EmitAsync(new ToolRetried(slot.Call, failure)).ConfigureAwait(false);
        }
    }
}
