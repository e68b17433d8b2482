using System.Globalization;
using TypedTools.Stores;

namespace TypedTools.Sqlite;

/// <summary>Keeps threads and budgets in a SQLite file, which the processes of one machine may share.</summary>
/// <remarks>Make one for the application's lifetime. It opens the file and creates its tables on first use.</remarks>
public sealed class SqliteThreadStore : IThreadCatalog, IBudgetStore, IAsyncDisposable, IDisposable
{
    private readonly SqliteWorker _worker;

    /// <summary>Uses the database at <paramref name="path"/>, and creates it and its folder if they are absent.</summary>
    /// <param name="path">A file's path, or <c>:memory:</c> for a database that ends with this store.</param>
    public SqliteThreadStore(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (IsConnectionString(path))
        {
            throw new ArgumentException("This is a connection string. Pass only the file's path, such as \"threads.db\".", nameof(path));
        }

        _worker = new SqliteWorker(path == SqliteDatabase.InMemory ? path : Path.GetFullPath(path));
    }

    /// <inheritdoc/>
    public async ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken = default)
    {
        string key = StoreKey.From(threadId).Value;
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        return await _worker.ReadAsync(
            database => database.Query(
                "SELECT entry FROM typedtools_entries WHERE thread = ?1 AND position > ?2 ORDER BY position",
                row => new ReadOnlyMemory<byte>((byte[])row.GetValue(0)),
                key,
                fromVersion),
            cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken = default)
    {
        StoreKey key = StoreKey.From(threadId);
        StoreRules.CheckAppend(expectedVersion, entries);
        return _worker.WriteAsync(database => Append(database, key, expectedVersion, entries), cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default) => StoreKey.ListAsync(prefix, ReadPageAsync, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default)
    {
        string key = StoreKey.From(threadId).Value;
        return _worker.WriteAsync(
            database =>
            {
                database.Execute("DELETE FROM typedtools_entries WHERE thread = ?1", key);
                return database.Execute("DELETE FROM typedtools_threads WHERE key = ?1", key) > 0;
            },
            cancellationToken);
    }

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken = default)
    {
        string stored = StoreKey.From(key).Value;
        return _worker.WriteAsync(database => Spend(database, stored, StoreRules.Round(amount), limit), cancellationToken);
    }

    /// <inheritdoc/>
    public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        string stored = StoreKey.From(key).Value;
        return _worker.ReadAsync(database => Spent(database, stored), cancellationToken);
    }

    /// <summary>Finishes the work that is waiting, then closes the file.</summary>
    public ValueTask DisposeAsync() => new(_worker.StopAsync());

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => _worker.StopAsync().GetAwaiter().GetResult();

    private static bool IsConnectionString(string text) => text.Split(';').Any(setting =>
        setting.Split('=', StringSplitOptions.TrimEntries) is [var keyword, _, ..] && keyword.ToUpperInvariant() is "DATA SOURCE" or "DATASOURCE" or "FILENAME");

    private static bool Append(SqliteDatabase database, StoreKey key, long version, IReadOnlyList<ReadOnlyMemory<byte>> entries)
    {
        if (database.Query("SELECT coalesce(max(position), 0) FROM typedtools_entries WHERE thread = ?1", row => row.GetInt64(0), key.Value)[0] != version)
        {
            return false;
        }

        if (version == 0)
        {
            database.Execute("INSERT INTO typedtools_threads (key, id) VALUES (?1, ?2)", key.Value, key.Escaped);
        }

        foreach (ReadOnlyMemory<byte> entry in entries)
        {
            database.Execute("INSERT INTO typedtools_entries (thread, position, entry) VALUES (?1, ?2, ?3)", key.Value, ++version, entry.ToArray());
        }

        return true;
    }

    // SQLite has no decimal type, so a total is text and the sum is done here, inside the write transaction.
    private static bool Spend(SqliteDatabase database, string key, decimal amount, decimal? limit)
    {
        decimal total = Spent(database, key) + amount;
        if (total > limit)
        {
            return false;
        }

        database.Execute("INSERT OR REPLACE INTO typedtools_budgets (key, spent) VALUES (?1, ?2)", key, total.ToString(CultureInfo.InvariantCulture));
        return true;
    }

    private static decimal Spent(SqliteDatabase database, string key) =>
        database.Query("SELECT spent FROM typedtools_budgets WHERE key = ?1", row => row.GetDecimal(0), key).FirstOrDefault();

    private ValueTask<List<StoreKey>> ReadPageAsync(string from, string before, CancellationToken cancellationToken) => _worker.ReadAsync(
        database => database.Query(
            "SELECT id FROM typedtools_threads WHERE key >= ?1 AND key < ?2 ORDER BY key LIMIT ?3", row => new StoreKey(row.GetString(0)), from, before, StoreKey.PageSize),
        cancellationToken);
}
