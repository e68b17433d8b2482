namespace TypedTools;

/// <summary>A saved conversation or a thread is damaged, or a newer release wrote it. It is left as it was.</summary>
/// <param name="message">What cannot be read, and why.</param>
/// <param name="innerException">The cause, if there is one.</param>
public sealed class StoredFormatException(string message, Exception? innerException = null)
    : Exception(message, innerException);
