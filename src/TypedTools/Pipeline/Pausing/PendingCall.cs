namespace TypedTools;

/// <summary>What a <see cref="PendingCall"/> waits for.</summary>
public enum PendingKind
{
    /// <summary><see cref="Decision.Approve"/> or <see cref="Decision.Reject"/>.</summary>
    Approval,

    /// <summary>
    /// <see cref="Decision.Result"/> or <see cref="Decision.Reject"/>, from the client that runs the tool.
    /// </summary>
    Result,
}

/// <summary>A call whose arguments and limits have passed, and that waits for a <see cref="Decision"/>.</summary>
public sealed class PendingCall
{
    internal const string GivenUp =
        "The call was not completed: the conversation moved on while it waited for a decision.";

    internal PendingCall(string id, PendingKind kind, ToolCall call, ReadOnlyMemory<byte> arguments)
    {
        Id = id;
        Kind = kind;
        Call = call;
        Arguments = arguments;
    }

    /// <summary>What a decision refers to. It is random, and good for one decision.</summary>
    public string Id { get; }

    /// <summary>What it waits for.</summary>
    public PendingKind Kind { get; }

    /// <summary>The call, as the model made it.</summary>
    public ToolCall Call { get; }

    /// <summary>
    /// The arguments as the tool will get them, in the schema's spelling and with defaults filled in. Show these to the
    /// person who decides.
    /// </summary>
    public ReadOnlyMemory<byte> Arguments { get; }
}
