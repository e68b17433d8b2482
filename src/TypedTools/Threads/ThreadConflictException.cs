namespace TypedTools;

/// <summary>Another turn has the thread.</summary>
/// <param name="message">What happened.</param>
public sealed class ThreadConflictException(string message) : InvalidOperationException(message);
