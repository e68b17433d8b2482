namespace TypedTools;

/// <summary>
/// Something that happened in a run. Later versions may add kinds, so ignore those that you do not know.
/// </summary>
public abstract class RunEvent
{
    private protected RunEvent()
    {
    }

    /// <summary>Whether it comes out of a silent scope, and so tells of work that is not in the history.</summary>
    public bool IsSilent { get; internal set; }
}

/// <summary>The run has ended or paused. It is always the last event of a run that does not throw.</summary>
public sealed class RunCompleted : RunEvent
{
    internal RunCompleted(Conversation conversation) => Conversation = conversation;

    /// <summary>What <c>RunAsync</c> would have returned.</summary>
    public Conversation Conversation { get; }
}

/// <summary>A model has finished one reply.</summary>
public sealed class UsageReported : RunEvent
{
    internal UsageReported(Usage usage, Usage total)
    {
        Usage = usage;
        Total = total;
    }

    /// <summary>What the reply cost.</summary>
    public Usage Usage { get; }

    /// <summary>What the run has cost so far.</summary>
    public Usage Total { get; }
}

/// <summary>
/// A step failed and will run again. Text that the failed attempt streamed is not part of the answer.
/// </summary>
public sealed class StepRetried : RunEvent
{
    internal StepRetried(int attempt, Exception exception)
    {
        Attempt = attempt;
        Exception = exception;
    }

    /// <summary>Which attempt failed, from 1.</summary>
    public int Attempt { get; }

    /// <summary>Why it failed.</summary>
    public Exception Exception { get; }
}

/// <summary>Another step takes over the conversation.</summary>
public sealed class HandedOff : RunEvent
{
    internal HandedOff(string name) => Name = name;

    /// <summary>The name of the handoff tool.</summary>
    public string Name { get; }
}

/// <summary>An answer did not fit the typed output, and the model is asked again.</summary>
public sealed class OutputRejected : RunEvent
{
    internal OutputRejected(string error) => Error = error;

    /// <summary>What was wrong.</summary>
    public string Error { get; }
}
