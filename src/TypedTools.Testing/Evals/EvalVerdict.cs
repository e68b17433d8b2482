namespace TypedTools.Testing;

/// <summary>What a check found.</summary>
/// <param name="Passed">Whether it holds.</param>
/// <param name="Reason">Why, for the report.</param>
public readonly record struct EvalVerdict(bool Passed, string? Reason = null);
