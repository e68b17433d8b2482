namespace TypedTools.Testing;

/// <summary>One check's line in a report.</summary>
/// <param name="Name">What it expected.</param>
/// <param name="Passed">Whether that held.</param>
/// <param name="Reason">Why, if the check said.</param>
public sealed record EvalCheckResult(string Name, bool Passed, string? Reason);
