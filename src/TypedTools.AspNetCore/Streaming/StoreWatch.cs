namespace TypedTools.AspNetCore;

/// <summary>
/// Tells when a turn's first write, which holds the user's message, is in the store.
/// A model may take minutes to raise the first event.
/// </summary>
internal sealed class StoreWatch(IThreadStore store) : IThreadStore
{
    private readonly TaskCompletionSource _written = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task FirstWrite => _written.Task;

    public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        string threadId,
        long fromVersion,
        CancellationToken cancellationToken = default) =>
        store.LoadAsync(threadId, fromVersion, cancellationToken);

    public async ValueTask<bool> AppendAsync(
        string threadId,
        long expectedVersion,
        IReadOnlyList<ReadOnlyMemory<byte>> entries,
        CancellationToken cancellationToken = default)
    {
        bool appended = await store
            .AppendAsync(threadId, expectedVersion, entries, cancellationToken)
            .ConfigureAwait(false);
        if (appended)
        {
            _written.TrySetResult();
        }

        return appended;
    }
}
