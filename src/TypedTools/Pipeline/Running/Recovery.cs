namespace TypedTools;

/// <summary>Carries a failed run's work on its exception. It has no properties, so a logger that dumps <see cref="Exception.Data"/> shows no message.</summary>
internal sealed class Recovery(Conversation conversation)
{
    private const string Key = "TypedTools.Recovery";

    private readonly Conversation _conversation = conversation;

    public static Conversation? From(Exception exception) => (exception.Data[Key] as Recovery)?._conversation;

    public static void Attach(Exception exception, Conversation start, RunContext context)
    {
        // A resumed run's open round comes back in the trail, finished.
        Conversation recovered = start.Frame is not null && !context.Run.HasActed
            ? start
            : start.With([.. start.Messages.AsSpan(0, ToolRound.OpenRoundStart(start.Messages)), .. context.Trail], StopReason.None, context.Run.Usage);
        lock (exception)
        {
            // An exception that two runs share, such as a cached failure, must not show one user's messages to another.
            exception.Data[Key] = exception.Data.Contains(Key) ? null : new Recovery(recovered);
        }
    }
}
