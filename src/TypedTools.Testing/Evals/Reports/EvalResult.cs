namespace TypedTools.Testing;

/// <summary>One case's row in a report.</summary>
public sealed class EvalResult
{
    internal EvalResult(string name, EvalCase evalCase)
    {
        Name = name;
        Case = evalCase;
    }

    /// <summary>Its name as <c>suite/case</c>.</summary>
    public string Name { get; }

    /// <summary>The case.</summary>
    public EvalCase Case { get; }

    /// <summary>How it ended.</summary>
    public EvalOutcome Outcome { get; internal init; }

    /// <summary>What the step returned, if it did.</summary>
    public Conversation? Conversation { get; internal init; }

    /// <summary>What the step threw, or a <see cref="TimeoutException"/>.</summary>
    public Exception? Error { get; internal init; }

    /// <summary>The checks that ran.</summary>
    public IReadOnlyList<EvalCheckResult> Checks { get; internal init; } = [];

    /// <summary>The calls that models asked for.</summary>
    public IReadOnlyList<ToolCall> Calls { get; internal init; } = [];

    /// <summary>The time of the run and its checks.</summary>
    public TimeSpan Duration { get; internal init; }

    /// <summary>What the step used, even if it then failed.</summary>
    public Usage Usage { get; internal init; }

    /// <summary>What the checks used.</summary>
    public Usage JudgeUsage { get; internal init; }
}
