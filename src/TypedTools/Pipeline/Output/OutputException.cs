namespace TypedTools;

/// <summary>A run gave no answer of the type that was asked for.</summary>
public sealed class OutputException : Exception
{
    internal OutputException(string message, Conversation conversation)
        : base(message) => Conversation = conversation;

    /// <summary>
    /// The run's result. Its <see cref="Conversation.StopReason"/> says why; a paused one can be resumed.
    /// </summary>
    public Conversation Conversation { get; }
}
