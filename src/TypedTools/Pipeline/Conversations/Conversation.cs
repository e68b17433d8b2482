using System.Text;

namespace TypedTools;

/// <summary>An immutable history, and what the run that made it has to report.</summary>
public sealed partial class Conversation
{
    /// <summary>Makes a conversation from its messages, oldest first.</summary>
    public Conversation(params IEnumerable<Message> history) => Messages = Copy(history);

    /// <summary>The messages, oldest first. Instructions are never among them.</summary>
    public IReadOnlyList<Message> History => Messages;

    /// <summary>The text of the last assistant message since the user last asked, or empty.</summary>
    public string Text
    {
        get
        {
            int last = Array.FindLastIndex(
                Messages,
                message => message.Role == MessageRole.Assistant || BeginsTurn(message));
            return last >= 0 && Messages[last].Role == MessageRole.Assistant ? Messages[last].Text : "";
        }
    }

    /// <summary>Why the run ended.</summary>
    public StopReason StopReason { get; private set; }

    /// <summary>What the run has spent, with its sub-agents, its retries and its time before a pause.</summary>
    public Usage Usage { get; private set; }

    /// <summary>The calls that a paused run waits on.</summary>
    public IReadOnlyList<PendingCall> Pending { get; private set; } = [];

    /// <summary>The answer of the run's latest silent scope, or null.</summary>
    public string? SilentAnswer { get; private set; }

    /// <summary>The names of the handoffs that the run took, in order.</summary>
    public IReadOnlyList<string> HandoffPath { get; private set; } = [];

    internal Message[] Messages { get; private set; }

    /// <summary>Where a paused run stands, outermost step first.</summary>
    internal Frame? Frame { get; private set; }

    /// <summary>How often a paused run has called each tool.</summary>
    internal IReadOnlyDictionary<string, int>? CallCounts { get; private set; }

    /// <summary>Reads what <see cref="ToJson"/> wrote, in this release or an earlier one.</summary>
    /// <remarks>The JSON says which calls run on approval, so keep it where a client cannot change it.</remarks>
    /// <exception cref="StoredFormatException">It is damaged, or a newer release wrote it.</exception>
    public static Conversation FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        Conversation? conversation = null;
        StoredJson.Read(
            Encoding.UTF8.GetBytes(json),
            () => "The saved conversation",
            root => conversation = ConversationJson.Read(root, known: []));
        return conversation!;
    }

    /// <summary>
    /// Returns what a failed or cancelled run had done: its input, and each tool call that it made, with its result.
    /// </summary>
    /// <returns>Null if the exception did not come out of a run.</returns>
    public static Conversation? Recover(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return Recovery.From(exception);
    }

    /// <summary>Writes the conversation, paused or not, as versioned JSON.</summary>
    public string ToJson()
    {
        ReadOnlyMemory<byte> json = StoredJson.Write(writer => ConversationJson.Write(writer, this, known: []));
        return Encoding.UTF8.GetString(json.Span);
    }

    /// <summary>
    /// Returns this conversation with more messages. A pause is given up: its calls are closed and never run.
    /// </summary>
    public Conversation Append(params IEnumerable<Message> messages)
    {
        ArgumentNullException.ThrowIfNull(messages);
        return WithHistory([.. WithoutPause(), .. messages]);
    }

    /// <summary>
    /// Returns this conversation with another history. A pause is given up: its calls are closed and never run.
    /// </summary>
    public Conversation WithHistory(IEnumerable<Message> history)
    {
        Message[] messages = Copy(history);
        if (StopReason != StopReason.Paused)
        {
            return With(messages, StopReason, Usage);
        }

        return With(AbandonedPause.CloseCalls(this, messages), StopReason.None, Usage);
    }

    internal static Conversation Restore(
        Message[] messages,
        StopReason stopReason,
        Usage usage,
        string? silentAnswer,
        string[] handoffPath) => new()
        {
            Messages = messages,
            StopReason = stopReason,
            Usage = usage,
            SilentAnswer = silentAnswer,
            HandoffPath = handoffPath,
        };

    /// <summary>The history with the calls of a pause closed.</summary>
    internal Message[] WithoutPause() =>
        StopReason == StopReason.Paused ? [.. HistoryRepair.Repair(Messages, PendingCall.GivenUp)] : Messages;

    /// <summary>A copy that is not paused.</summary>
    internal Conversation With(Message[] messages, StopReason stopReason, Usage usage) => Change(copy =>
    {
        copy.Messages = messages;
        copy.StopReason = stopReason;
        copy.Usage = usage;
        copy.Pending = [];
        copy.Frame = null;
        copy.CallCounts = null;
    });

    internal Conversation WithMessages(Message[] messages) => Change(copy => copy.Messages = messages);

    internal Conversation WithUsage(Usage usage) => usage == Usage ? this : Change(copy => copy.Usage = usage);

    internal Conversation WithSilentAnswer(string? answer) => Change(copy => copy.SilentAnswer = answer);

    internal Conversation WithHandoffs(IReadOnlyList<string> path) => Change(copy => copy.HandoffPath = path);

    internal Conversation WithCallCounts(IReadOnlyDictionary<string, int> counts) =>
        Change(copy => copy.CallCounts = counts);

    internal Conversation PausedAt(Frame frame, IReadOnlyList<PendingCall> pending) => Change(copy =>
    {
        copy.StopReason = StopReason.Paused;
        copy.Frame = frame;
        copy.Pending = pending;
    });

    /// <summary>Records an enclosing step's place as a pause travels outwards.</summary>
    internal Conversation Within(Frame frame) => PausedAt(frame with { Inner = Frame }, Pending);

    private static bool BeginsTurn(Message message) => message.Role == MessageRole.User && !message.IsInterjection;

    private static Message[] Copy(IEnumerable<Message> history)
    {
        ArgumentNullException.ThrowIfNull(history);
        Message[] messages = [.. history];
        if (Array.Exists(messages, message => message is null))
        {
            throw new ArgumentException("A history cannot hold null.", nameof(history));
        }

        return messages;
    }

    private Conversation Change(Action<Conversation> change)
    {
        var copy = (Conversation)MemberwiseClone();
        change(copy);
        return copy;
    }
}
