namespace TypedTools;

/// <summary>A reply's calls are complete, and are about to be checked.</summary>
public sealed class ToolCallsReady : RunEvent
{
    internal ToolCallsReady(IReadOnlyList<ToolCall> calls) => Calls = calls;

    /// <summary>The calls, in order.</summary>
    public IReadOnlyList<ToolCall> Calls { get; }
}

/// <summary>Something that happened to one call.</summary>
public abstract class ToolEvent : RunEvent
{
    private protected ToolEvent(ToolCall call) => Call = call;

    /// <summary>The call.</summary>
    public ToolCall Call { get; }
}

/// <summary>A tool is executing.</summary>
public sealed class ToolStarted : ToolEvent
{
    internal ToolStarted(ToolCall call)
        : base(call)
    {
    }
}

/// <summary>A tool has reported how it is going.</summary>
public sealed class ToolProgressed : ToolEvent
{
    internal ToolProgressed(ToolCall call, ToolProgress progress)
        : base(call) => Progress = progress;

    /// <summary>What it reported.</summary>
    public ToolProgress Progress { get; }
}

/// <summary>A call has succeeded.</summary>
public sealed class ToolCompleted : ToolEvent
{
    internal ToolCompleted(ToolCall call, ToolResult result)
        : base(call) => Result = result;

    /// <summary>The whole result, also where the model gets a summary.</summary>
    public ToolResult Result { get; }
}

/// <summary>A call was refused, was rejected or failed.</summary>
public sealed class ToolFailed : ToolEvent
{
    internal ToolFailed(ToolCall call, ToolResult result, Exception? exception, bool wasRejected)
        : base(call)
    {
        Result = result;
        Exception = exception;
        WasRejected = wasRejected;
    }

    /// <summary>The error that the model reads.</summary>
    public ToolResult Result { get; }

    /// <summary>What the tool threw, if anything. The model never sees it.</summary>
    public Exception? Exception { get; }

    /// <summary>Whether a <see cref="Decision"/> rejected the call.</summary>
    public bool WasRejected { get; }
}

/// <summary>A tool threw and will run again.</summary>
public sealed class ToolRetried : ToolEvent
{
    internal ToolRetried(ToolCall call, Exception exception)
        : base(call) => Exception = exception;

    /// <summary>What it threw.</summary>
    public Exception Exception { get; }
}

/// <summary>
/// An event from inside a sub-agent. It is wrapped so that the sub-agent's text is not taken for the answer.
/// </summary>
public sealed class AgentEvent : ToolEvent
{
    internal AgentEvent(ToolCall call, RunEvent inner)
        : base(call) => Inner = inner;

    /// <summary>What happened in the sub-agent.</summary>
    public RunEvent Inner { get; }
}
