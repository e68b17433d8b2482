namespace TypedTools;

/// <summary>
/// Carries a failed run's work on its exception. It has no properties, so a logger that dumps
/// <see cref="Exception.Data"/> shows no message.
/// </summary>
internal sealed class Recovery
{
    private const string Key = "TypedTools.Recovery";

    // A tool or a lambda may start a run of its own, whose failure then passes through both.
    private static readonly AsyncLocal<object?> CurrentRun = new();

    private readonly object? _outerRun = CurrentRun.Value;
    private readonly object _run = new();
    private Conversation? _conversation;

    /// <summary>Makes the recovery of a run that lasts until the calling asynchronous method ends.</summary>
    public Recovery() => CurrentRun.Value = _run;

    public static Conversation? From(Exception exception) => (exception.Data[Key] as Recovery)?._conversation;

    public void Attach(Exception exception, Conversation start, RunContext context)
    {
        _conversation = WorkDone(start, context);
        lock (exception)
        {
            bool isFirst = !exception.Data.Contains(Key);
            bool isFromInnerRun = (exception.Data[Key] as Recovery)?._outerRun == _run;

            // An exception that two runs share, such as a cached failure, must not show one user's messages to another.
            exception.Data[Key] = isFirst || isFromInnerRun ? this : null;
        }
    }

    private static Conversation WorkDone(Conversation start, RunContext context)
    {
        if (start.Frame is not null && !context.Progress.HasActed)
        {
            return start;
        }

        // A resumed run's open round comes back among the completed exchanges.
        ReadOnlySpan<Message> before = start.Messages.AsSpan(0, ToolRound.OpenRoundStart(start.Messages));
        return start.With([.. before, .. context.CompletedExchanges], StopReason.None, context.Run.Usage);
    }
}
