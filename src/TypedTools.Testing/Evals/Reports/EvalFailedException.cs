namespace TypedTools.Testing;

/// <summary>A suite had failed cases.</summary>
/// <param name="message">The report.</param>
public sealed class EvalFailedException(string message) : Exception(message);
