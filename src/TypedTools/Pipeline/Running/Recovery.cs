namespace TypedTools;

/// <summary>Carries a failed run's work on its exception. It has no properties, so a logger that dumps <see cref="Exception.Data"/> shows no message.</summary>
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
        // A resumed run's open round comes back in the trail, finished.
        _conversation = start.Frame is not null && !context.Acted.IsSet
            ? start
            : start.With([.. start.Messages.AsSpan(0, ToolRound.OpenRoundStart(start.Messages)), .. context.Trail], StopReason.None, context.Run.Usage);
        lock (exception)
        {
            // An exception that two runs share, such as a cached failure, must not show one user's messages to another.
            exception.Data[Key] = !exception.Data.Contains(Key) || (exception.Data[Key] as Recovery)?._outerRun == _run ? this : null;
        }
    }
}
