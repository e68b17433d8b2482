namespace TypedTools;

/// <summary>
/// Keeps an append-only log for each thread.
/// An entry is UTF-8 JSON that the store does not read, and a thread's version is its number of entries.
/// </summary>
/// <remarks>A thread id is any text, compared exactly.</remarks>
public interface IThreadStore
{
    /// <summary>
    /// Returns a thread's entries after the first <paramref name="fromVersion"/>, in order. An unknown thread has none.
    /// </summary>
    ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        string threadId,
        long fromVersion,
        CancellationToken cancellationToken = default);

    /// <summary>
    /// Appends one or more entries, all or none and durably, if the thread has exactly
    /// <paramref name="expectedVersion"/>.
    /// </summary>
    /// <returns>False if it has another version; nothing is written then.</returns>
    ValueTask<bool> AppendAsync(
        string threadId,
        long expectedVersion,
        IReadOnlyList<ReadOnlyMemory<byte>> entries,
        CancellationToken cancellationToken = default);
}
