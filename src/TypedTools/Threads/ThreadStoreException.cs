namespace TypedTools;

/// <summary>A thread's store failed. What it had acknowledged is kept, and no tool starts after the failure.</summary>
/// <param name="message">What was being done.</param>
/// <param name="innerException">The store's own exception.</param>
public sealed class ThreadStoreException(string message, Exception innerException) : Exception(message, innerException);
