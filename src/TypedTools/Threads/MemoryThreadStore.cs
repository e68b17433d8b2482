namespace TypedTools;

/// <summary>Keeps threads until the process ends.</summary>
public sealed class MemoryThreadStore : IThreadCatalog
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, List<ReadOnlyMemory<byte>>> _threads = [];

    /// <inheritdoc/>
    public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        string threadId,
        long fromVersion,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(threadId);
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            List<ReadOnlyMemory<byte>>? log = _threads.GetValueOrDefault(threadId);
            List<ReadOnlyMemory<byte>> entries =
                log is not null && fromVersion < log.Count ? log[(int)fromVersion..] : [];
            return new ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>>(entries);
        }
    }

    /// <inheritdoc/>
    public ValueTask<bool> AppendAsync(
        string threadId,
        long expectedVersion,
        IReadOnlyList<ReadOnlyMemory<byte>> entries,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(threadId);
        ArgumentOutOfRangeException.ThrowIfNegative(expectedVersion);
        ArgumentNullException.ThrowIfNull(entries);
        ArgumentOutOfRangeException.ThrowIfZero(entries.Count);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            List<ReadOnlyMemory<byte>> log = _threads.GetValueOrDefault(threadId) ?? [];
            if (log.Count != expectedVersion)
            {
                return ValueTask.FromResult(false);
            }

            foreach (ReadOnlyMemory<byte> entry in entries)
            {
                log.Add(entry.ToArray());
            }

            _threads[threadId] = log;
            return ValueTask.FromResult(true);
        }
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(prefix);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            return _threads.Keys
                .Where(id => id.StartsWith(prefix, StringComparison.Ordinal))
                .ToArray()
                .ToAsyncEnumerable();
        }
    }

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(threadId);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            bool existed = _threads.Remove(threadId);
            return ValueTask.FromResult(existed);
        }
    }
}
