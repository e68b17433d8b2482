using System.Globalization;
using StackExchange.Redis;
using TypedTools.Stores;

namespace TypedTools.Redis;

/// <summary>Keeps threads and budgets in Redis, for any number of machines.</summary>
/// <remarks>
/// Make one for the application's lifetime.
/// It is as durable as the server: set <c>appendonly yes</c> and <c>appendfsync always</c> to lose nothing.
/// </remarks>
public sealed class RedisThreadStore : IThreadCatalog, IBudgetStore, IAsyncDisposable, IDisposable
{
    private const string DefaultKeyPrefix = "{typedtools}:";
    private const int SchemaVersion = 1;
    private const decimal NanosPerUnit = 1_000_000_000m;

    private readonly SharedStart<IDatabase> _ready;
    private readonly string _prefix;
    private volatile Task<ConnectionMultiplexer>? _owned;
    private volatile bool _disposed;

    /// <summary>Connects on first use, and reconnects after an outage.</summary>
    /// <param name="configuration">A StackExchange.Redis configuration string, such as <c>localhost:6379</c>.</param>
    /// <param name="keyPrefix">What every key starts with. On a cluster it needs a hash tag in braces.</param>
    public RedisThreadStore(string configuration, string keyPrefix = DefaultKeyPrefix)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(configuration);
        ArgumentNullException.ThrowIfNull(keyPrefix);
        var options = ConfigurationOptions.Parse(configuration);
        options.AbortOnConnectFail = false;

        // The default backs off for longer than a command waits, so turns would go on failing after the server is back.
        options.ReconnectRetryPolicy = new LinearRetry(maxRetryElapsedTimeAllowedMilliseconds: 1000);
        _prefix = keyPrefix;
        _ready = new SharedStart<IDatabase>(() => ConnectAsync(options));
    }

    /// <summary>Uses the application's connection, and does not dispose it.</summary>
    /// <param name="database">The database, from <see cref="IConnectionMultiplexer.GetDatabase"/>.</param>
    /// <param name="keyPrefix">What every key starts with. On a cluster it needs a hash tag in braces.</param>
    public RedisThreadStore(IDatabase database, string keyPrefix = DefaultKeyPrefix)
    {
        ArgumentNullException.ThrowIfNull(database);
        ArgumentNullException.ThrowIfNull(keyPrefix);
        _prefix = keyPrefix;
        _ready = new SharedStart<IDatabase>(() => CheckSchemaAsync(database));
    }

    private RedisKey IndexKey => _prefix + "threads";

    /// <inheritdoc/>
    public async ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(
        string threadId,
        long fromVersion,
        CancellationToken cancellationToken = default)
    {
        RedisKey log = LogKey(StoreKey.From(threadId));
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        RedisValue[] entries = await ReadAsync(
            database => database.ListRangeAsync(log, fromVersion, stop: -1, CommandFlags.DemandMaster),
            cancellationToken).ConfigureAwait(false);
        return Array.ConvertAll(entries, entry => (ReadOnlyMemory<byte>)entry);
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
        RedisValue[] values = [expectedVersion, IndexMember(key), .. entries.Select(entry => (RedisValue)entry)];
        return WriteAsync(RedisScripts.Append, [LogKey(key), IndexKey], values, cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default) =>
        StoreKey.ListAsync(prefix, ReadPageAsync, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default)
    {
        StoreKey key = StoreKey.From(threadId);
        return WriteAsync(RedisScripts.Delete, [LogKey(key), IndexKey], [IndexMember(key)], cancellationToken);
    }

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(
        string key,
        decimal amount,
        decimal? limit,
        CancellationToken cancellationToken = default)
    {
        RedisKey budget = BudgetKey(key);
        RedisValue[] values =
        [
            .. UnitsAndNanos(StoreRules.Round(amount)),
            .. UnitsAndNanos(limit ?? decimal.MaxValue),
        ];
        return WriteAsync(RedisScripts.Spend, [budget], values, cancellationToken);
    }

    /// <inheritdoc/>
    public async ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        RedisKey budget = BudgetKey(key);
        RedisValue[] spent = await ReadAsync(
            database => database.HashGetAsync(budget, ["units", "nanos"], CommandFlags.DemandMaster),
            cancellationToken).ConfigureAwait(false);
        long units = (long)spent[0];
        long nanos = (long)spent[1];
        return units + (nanos / NanosPerUnit);
    }

    /// <summary>Closes the connection, if the store opened it.</summary>
    public async ValueTask DisposeAsync()
    {
        _disposed = true;
        if (_owned is { IsFaulted: false } owned)
        {
            ConnectionMultiplexer connection = await owned.ConfigureAwait(false);
            await connection.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    // A space sorts before every character of a key, so members sort as their keys do.
    private static string IndexMember(StoreKey key) => $"{key.Value} {key.Escaped}";

    private static StoreKey FromIndexMember(RedisValue member) => new(member.ToString().Split(' ')[1]);

    private static RedisValue[] UnitsAndNanos(decimal money)
    {
        decimal units = decimal.Floor(money);
        long nanos = (long)((money - units) * NanosPerUnit);
        return [units.ToString(CultureInfo.InvariantCulture), nanos];
    }

    private RedisKey LogKey(StoreKey key) => $"{_prefix}thread:{key.Value}";

    private RedisKey BudgetKey(string key)
    {
        StoreKey stored = StoreKey.From(key);
        return $"{_prefix}budget:{stored.Value}";
    }

    private async Task<IDatabase> ConnectAsync(ConfigurationOptions options)
    {
        // An attempt that connected and then failed its schema check leaves a connection to use again.
        if (_owned is not { IsCompletedSuccessfully: true })
        {
            _owned = ConnectionMultiplexer.ConnectAsync(options);
        }

        ConnectionMultiplexer connection = await _owned.ConfigureAwait(false);
        return await CheckSchemaAsync(connection.GetDatabase()).ConfigureAwait(false);
    }

    private async Task<IDatabase> CheckSchemaAsync(IDatabase database)
    {
        RedisKey schema = _prefix + "schema";
        await database.StringSetAsync(schema, SchemaVersion, expiry: null, When.NotExists).ConfigureAwait(false);
        RedisValue found = await database.StringGetAsync(schema, CommandFlags.DemandMaster).ConfigureAwait(false);
        StoreRules.CheckSchema((long)found, SchemaVersion, $"Redis under '{_prefix}'");
        return database;
    }

    private Task<IDatabase> OpenAsync(CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _ready.WaitAsync(cancellationToken);
    }

    private async ValueTask<RedisValue[]> ReadAsync(
        Func<IDatabase, Task<RedisValue[]>> read,
        CancellationToken cancellationToken)
    {
        IDatabase database = await OpenAsync(cancellationToken).ConfigureAwait(false);
        return await read(database).WaitAsync(cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask<bool> WriteAsync(
        string script,
        RedisKey[] keys,
        RedisValue[] values,
        CancellationToken cancellationToken)
    {
        IDatabase database = await OpenAsync(cancellationToken).ConfigureAwait(false);

        // A write that was sent is awaited, so a cancelled one was never made. The client's time-out bounds the wait.
        RedisResult changed = await database
            .ScriptEvaluateAsync(script, keys, values, CommandFlags.DemandMaster)
            .ConfigureAwait(false);
        return (bool)changed;
    }

    private async ValueTask<List<StoreKey>> ReadPageAsync(
        string from,
        string before,
        CancellationToken cancellationToken)
    {
        RedisValue[] members = await ReadAsync(ReadMembersAsync, cancellationToken).ConfigureAwait(false);
        return [.. members.Select(FromIndexMember)];

        Task<RedisValue[]> ReadMembersAsync(IDatabase database) => database.SortedSetRangeByValueAsync(
            IndexKey,
            min: from,
            max: before,
            Exclude.Stop,
            Order.Ascending,
            skip: 0,
            take: StoreKey.PageSize,
            CommandFlags.DemandMaster);
    }
}
