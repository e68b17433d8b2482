namespace TypedTools;

/// <summary>One thread in its store, with every store's failures reported alike.</summary>
internal sealed class ThreadLog(string id, IThreadStore store)
{
    public string Id { get; } = id;

    public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        long fromVersion,
        CancellationToken cancellationToken) =>
        GuardAsync("read", () => store.LoadAsync(Id, fromVersion, cancellationToken), cancellationToken);

    // Not cancellable: a write that is abandoned half-way may or may not have landed.
    public ValueTask<bool> AppendAsync(long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries) =>
        GuardAsync(
            "write",
            () => store.AppendAsync(Id, expectedVersion, entries, CancellationToken.None),
            CancellationToken.None);

    public ValueTask<bool> DeleteAsync(IThreadCatalog catalog) =>
        GuardAsync("delete", () => catalog.DeleteAsync(Id, CancellationToken.None), CancellationToken.None);

    public async ValueTask<ThreadState> ReadAsync(CancellationToken cancellationToken)
    {
        var state = new ThreadState(Id);
        IReadOnlyList<ReadOnlyMemory<byte>> entries =
            await LoadAsync(fromVersion: 0, cancellationToken).ConfigureAwait(false);
        state.Apply(entries);
        return state;
    }

    private static bool IsStoreFailure(Exception failure, CancellationToken cancellationToken) => failure switch
    {
        StoredFormatException => false,
        OperationCanceledException => !cancellationToken.IsCancellationRequested,
        _ => true,
    };

    private async ValueTask<T> GuardAsync<T>(string verb, Func<ValueTask<T>> act, CancellationToken cancellationToken)
    {
        try
        {
            return await act().ConfigureAwait(false);
        }
        catch (Exception failure) when (IsStoreFailure(failure, cancellationToken))
        {
            throw new ThreadStoreException($"The store could not {verb} the thread '{Id}': {failure.Message}", failure);
        }
    }
}
