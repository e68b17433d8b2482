namespace TypedTools.Testing;

/// <summary>How a case ended.</summary>
public enum EvalOutcome
{
    /// <summary>Every check passed.</summary>
    Passed,

    /// <summary>A check failed, or the case threw or timed out.</summary>
    Failed,

    /// <summary>It did not start, because an earlier one failed.</summary>
    Skipped,
}
