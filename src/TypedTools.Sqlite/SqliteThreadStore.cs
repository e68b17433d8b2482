using TypedTools.Stores;

namespace TypedTools.Sqlite;

/// <summary>Keeps threads and budgets in a SQLite file, which the processes of one machine may share.</summary>
/// <remarks>Make one for the application's lifetime. It opens the file and creates its tables on first use.</remarks>
public sealed class SqliteThreadStore : IThreadCatalog, IBudgetStore, IAsyncDisposable, IDisposable
{
    private readonly SqliteWorker _worker;

    /// <summary>
    /// Uses the database at <paramref name="path"/>, and creates it and its folder if they are absent.
    /// </summary>
    /// <param name="path">A file's path, or <c>:memory:</c> for a database that ends with this store.</param>
    public SqliteThreadStore(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (IsConnectionString(path))
        {
            throw new ArgumentException(
                "This is a connection string. Pass only the file's path, such as \"threads.db\".",
                nameof(path));
        }

        _worker = new SqliteWorker(path == SqliteDatabase.InMemory ? path : Path.GetFullPath(path));
    }

    /// <inheritdoc/>
    public async ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        string threadId,
        long fromVersion,
        CancellationToken cancellationToken = default)
    {
        string key = StoreKey.From(threadId).Value;
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        return await _worker
            .ReadAsync(database => SqliteStatements.Load(database, key, fromVersion), cancellationToken)
            .ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public ValueTask<bool> AppendAsync(
        string threadId,
        long expectedVersion,
        IReadOnlyList<ReadOnlyMemory<byte>> entries,
        CancellationToken cancellationToken = default)
    {
        StoreKey key = StoreKey.From(threadId);
        StoreRules.CheckAppend(expectedVersion, entries);
        return _worker.WriteAsync(
            database => SqliteStatements.Append(database, key, expectedVersion, entries),
            cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default) =>
        StoreKey.ListAsync(prefix, ReadPageAsync, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default)
    {
        string key = StoreKey.From(threadId).Value;
        return _worker.WriteAsync(database => SqliteStatements.Delete(database, key), cancellationToken);
    }

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(
        string key,
        decimal amount,
        decimal? limit,
        CancellationToken cancellationToken = default)
    {
        string stored = StoreKey.From(key).Value;
        return _worker.WriteAsync(
            database => SqliteStatements.Spend(database, stored, amount, limit),
            cancellationToken);
    }

    /// <inheritdoc/>
    public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        string stored = StoreKey.From(key).Value;
        return _worker.ReadAsync(database => SqliteStatements.Spent(database, stored), cancellationToken);
    }

    /// <summary>Finishes the work that is waiting, then closes the file.</summary>
    public ValueTask DisposeAsync() => new(_worker.StopAsync());

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => _worker.StopAsync().GetAwaiter().GetResult();

    private static bool IsConnectionString(string text) => text.Split(';').Any(SetsDataSource);

    private static bool SetsDataSource(string setting)
    {
        string[] parts = setting.Split('=', StringSplitOptions.TrimEntries);
        return parts.Length > 1 && parts[0].ToUpperInvariant() is "DATA SOURCE" or "DATASOURCE" or "FILENAME";
    }

    private ValueTask<List<StoreKey>> ReadPageAsync(string from, string before, CancellationToken cancellationToken) =>
        _worker.ReadAsync(database => SqliteStatements.ReadPage(database, from, before), cancellationToken);
}
