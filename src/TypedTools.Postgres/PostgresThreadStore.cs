using Npgsql;
using TypedTools.Stores;

namespace TypedTools.Postgres;

/// <summary>Keeps threads and budgets in PostgreSQL, for any number of machines.</summary>
/// <remarks>Make one for the application's lifetime. On first use it creates its tables in the first schema of the connection's search path.</remarks>
public sealed class PostgresThreadStore : IThreadCatalog, IBudgetStore, IAsyncDisposable, IDisposable
{
    // Each write is one statement. The thread's row is its lock, and a loser inserts no entries because it gets no row.
    private const string InsertEntries = """
         INSERT INTO typedtools_entries (thread, position, entry)
        SELECT won.key, $2 + added.position, added.entry FROM won, unnest($3) WITH ORDINALITY AS added (entry, position)
        """;

    private const string Create =
        "WITH won AS (INSERT INTO typedtools_threads (key, id, version) VALUES ($1, $4, cardinality($3)) ON CONFLICT DO NOTHING RETURNING key)" + InsertEntries;

    private const string Extend =
        "WITH won AS (UPDATE typedtools_threads SET version = version + cardinality($3) WHERE key = $1 AND version = $2 RETURNING key)" + InsertEntries;

    private const string Spend = """
        INSERT INTO typedtools_budgets AS budget (key, spent)
        SELECT $1, $2 WHERE $2 <= $3 OR EXISTS (SELECT FROM typedtools_budgets WHERE key = $1)
        ON CONFLICT (key) DO UPDATE SET spent = budget.spent + $2 WHERE budget.spent + $2 <= $3
        """;

    private readonly PostgresDatabase _database;
    private readonly NpgsqlDataSource? _owned;

    /// <summary>Connects with a pool of its own, of at most 20 connections unless the string sets <c>Maximum Pool Size</c>.</summary>
    /// <param name="connectionString">An Npgsql connection string.</param>
    public PostgresThreadStore(string connectionString)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        var builder = new NpgsqlSlimDataSourceBuilder(connectionString);

        // Npgsql's default of 100 lets one busy replica take every connection of a default server.
        if (!builder.ConnectionStringBuilder.ShouldSerialize("Maximum Pool Size"))
        {
            builder.ConnectionStringBuilder.MaxPoolSize = Math.Max(20, builder.ConnectionStringBuilder.MinPoolSize);
        }

        _owned = builder.EnableArrays().EnableTransportSecurity().Build();
        _database = new PostgresDatabase(_owned);
    }

    /// <summary>Uses the application's data source, and does not dispose it.</summary>
    /// <param name="dataSource">If it comes from the slim builder, it needs <c>EnableArrays()</c>.</param>
    public PostgresThreadStore(NpgsqlDataSource dataSource)
    {
        ArgumentNullException.ThrowIfNull(dataSource);
        _database = new PostgresDatabase(dataSource);
    }

    /// <inheritdoc/>
    public async ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        return await _database.QueryAsync(
            "SELECT entry FROM typedtools_entries WHERE thread = $1 AND position > $2 ORDER BY position",
            [StoreKey.From(threadId).Value, fromVersion],
            row => new ReadOnlyMemory<byte>(row.GetFieldValue<byte[]>(0)),
            cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken = default)
    {
        StoreKey key = StoreKey.From(threadId);
        StoreRules.CheckAppend(expectedVersion, entries);
        byte[][] bytes = [.. entries.Select(entry => entry.ToArray())];
        return expectedVersion == 0
            ? _database.ChangeAsync(Create, [key.Value, expectedVersion, bytes, key.Escaped], cancellationToken)
            : _database.ChangeAsync(Extend, [key.Value, expectedVersion, bytes], cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default) => StoreKey.ListAsync(prefix, ReadPageAsync, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default) =>
        _database.ChangeAsync("DELETE FROM typedtools_threads WHERE key = $1", [StoreKey.From(threadId).Value], cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken = default) =>
        _database.ChangeAsync(Spend, [StoreKey.From(key).Value, StoreRules.Round(amount), limit ?? decimal.MaxValue], cancellationToken);

    /// <inheritdoc/>
    public async ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default) =>
        (await _database.QueryAsync("SELECT spent FROM typedtools_budgets WHERE key = $1", [StoreKey.From(key).Value], row => row.GetDecimal(0), cancellationToken)
            .ConfigureAwait(false)).FirstOrDefault();

    /// <summary>Closes the connections, if the store opened them.</summary>
    public ValueTask DisposeAsync() => _owned?.DisposeAsync() ?? default;

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => _owned?.Dispose();

    private ValueTask<List<StoreKey>> ReadPageAsync(string from, string before, CancellationToken cancellationToken) => _database.QueryAsync(
        "SELECT id FROM typedtools_threads WHERE key >= $1 AND key < $2 ORDER BY key LIMIT $3",
        [from, before, StoreKey.PageSize],
        row => new StoreKey(row.GetString(0)),
        cancellationToken);
}
