using Npgsql;
using TypedTools.Stores;

namespace TypedTools.Postgres;

/// <summary>Keeps threads and budgets in PostgreSQL, for any number of machines.</summary>
/// <remarks>
/// Make one for the application's lifetime.
/// On first use it creates its tables in the first schema of the connection's search path.
/// </remarks>
public sealed class PostgresThreadStore : IThreadCatalog, IBudgetStore, IAsyncDisposable, IDisposable
{
    private const int DefaultMaxPoolSize = 20;

    private readonly PostgresDatabase _database;
    private readonly NpgsqlDataSource? _owned;

    /// <summary>
    /// Connects with a pool of its own, of at most 20 connections unless the string sets <c>Maximum Pool Size</c>.
    /// </summary>
    /// <param name="connectionString">An Npgsql connection string.</param>
    public PostgresThreadStore(string connectionString)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        var builder = new NpgsqlSlimDataSourceBuilder(connectionString);

        // Npgsql's default of 100 lets one busy replica take every connection of a default server.
        NpgsqlConnectionStringBuilder settings = builder.ConnectionStringBuilder;
        if (!settings.ShouldSerialize("Maximum Pool Size"))
        {
            settings.MaxPoolSize = Math.Max(DefaultMaxPoolSize, settings.MinPoolSize);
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
    public async ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        string threadId,
        long fromVersion,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        return await _database.QueryAsync(
            PostgresStatements.Load,
            [StoreKey.From(threadId).Value, fromVersion],
            row => new ReadOnlyMemory<byte>(row.GetFieldValue<byte[]>(0)),
            cancellationToken).ConfigureAwait(false);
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
        byte[][] bytes = [.. entries.Select(entry => entry.ToArray())];
        if (expectedVersion == 0)
        {
            object[] values = [key.Value, expectedVersion, bytes, key.Escaped];
            return _database.ChangeAsync(PostgresStatements.Create, values, cancellationToken);
        }

        return _database.ChangeAsync(PostgresStatements.Extend, [key.Value, expectedVersion, bytes], cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default) =>
        StoreKey.ListAsync(prefix, ReadPageAsync, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default) =>
        _database.ChangeAsync(PostgresStatements.Delete, [StoreKey.From(threadId).Value], cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(
        string key,
        decimal amount,
        decimal? limit,
        CancellationToken cancellationToken = default)
    {
        object[] values = [StoreKey.From(key).Value, StoreRules.Round(amount), limit ?? decimal.MaxValue];
        return _database.ChangeAsync(PostgresStatements.Spend, values, cancellationToken);
    }

    /// <inheritdoc/>
    public async ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        List<decimal> totals = await _database.QueryAsync(
            PostgresStatements.Spent,
            [StoreKey.From(key).Value],
            row => row.GetDecimal(0),
            cancellationToken).ConfigureAwait(false);
        return totals.FirstOrDefault();
    }

    /// <summary>Closes the connections, if the store opened them.</summary>
    public ValueTask DisposeAsync() => _owned?.DisposeAsync() ?? default;

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => _owned?.Dispose();

    private ValueTask<List<StoreKey>> ReadPageAsync(string from, string before, CancellationToken cancellationToken) =>
        _database.QueryAsync(
            PostgresStatements.ReadPage,
            [from, before, StoreKey.PageSize],
            row => new StoreKey(row.GetString(0)),
            cancellationToken);
}
