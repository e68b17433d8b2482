namespace TypedTools.Testing;

/// <summary>A recording cannot answer a request. It is not a provider's failure, so no other model is tried.</summary>
/// <param name="message">What differs.</param>
/// <param name="innerException">The cause, if there is one.</param>
public sealed class ReplayException(string message, Exception? innerException = null)
    : Exception(message, innerException);
