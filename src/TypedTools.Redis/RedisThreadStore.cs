using System.Globalization;
using StackExchange.Redis;
using TypedTools.Stores;

namespace TypedTools.Redis;

/// <summary>Keeps threads and budgets in Redis, for any number of machines.</summary>
/// <remarks>Make one for the application's lifetime. It is as durable as the server: set <c>appendonly yes</c> and <c>appendfsync always</c> to lose nothing.</remarks>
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
        options.ReconnectRetryPolicy = new LinearRetry(1000);
        _prefix = keyPrefix;
        _ready = new(async () =>
        {
            _owned = _owned is { IsCompletedSuccessfully: true } ? _owned : ConnectionMultiplexer.ConnectAsync(options);
            return await CheckSchemaAsync((await _owned.ConfigureAwait(false)).GetDatabase()).ConfigureAwait(false);
        });
    }

    /// <summary>Uses the application's connection, and does not dispose it.</summary>
    /// <param name="database">The database, from <see cref="IConnectionMultiplexer.GetDatabase"/>.</param>
    /// <param name="keyPrefix">What every key starts with. On a cluster it needs a hash tag in braces.</param>
    public RedisThreadStore(IDatabase database, string keyPrefix = DefaultKeyPrefix)
    {
        ArgumentNullException.ThrowIfNull(database);
        ArgumentNullException.ThrowIfNull(keyPrefix);
        _prefix = keyPrefix;
        _ready = new(() => CheckSchemaAsync(database));
    }

    private RedisKey Index => _prefix + "threads";

    /// <inheritdoc/>
    public async ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken = default)
    {
        RedisKey log = Log(StoreKey.From(threadId));
        ArgumentOutOfRangeException.ThrowIfNegative(fromVersion);
        RedisValue[] entries = await ReadAsync(database => database.ListRangeAsync(log, fromVersion, -1, CommandFlags.DemandMaster), cancellationToken).ConfigureAwait(false);
        return Array.ConvertAll(entries, entry => (ReadOnlyMemory<byte>)entry);
    }

    /// <inheritdoc/>
    public ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken = default)
    {
        StoreKey key = StoreKey.From(threadId);
        StoreRules.CheckAppend(expectedVersion, entries);
        return WriteAsync(RedisScripts.Append, [Log(key), Index], [expectedVersion, Member(key), .. entries.Select(entry => (RedisValue)entry)], cancellationToken);
    }

    /// <inheritdoc/>
    public IAsyncEnumerable<string> ListAsync(string prefix = "", CancellationToken cancellationToken = default) => StoreKey.ListAsync(prefix, ReadPageAsync, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string threadId, CancellationToken cancellationToken = default)
    {
        StoreKey key = StoreKey.From(threadId);
        return WriteAsync(RedisScripts.Delete, [Log(key), Index], [Member(key)], cancellationToken);
    }

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken = default) =>
        WriteAsync(RedisScripts.Spend, [Budget(key)], [.. Split(StoreRules.Round(amount)), .. Split(limit ?? decimal.MaxValue)], cancellationToken);

    /// <inheritdoc/>
    public async ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        RedisKey budget = Budget(key);
        RedisValue[] spent = await ReadAsync(database => database.HashGetAsync(budget, ["units", "nanos"], CommandFlags.DemandMaster), cancellationToken).ConfigureAwait(false);
        return (long)spent[0] + ((long)spent[1] / NanosPerUnit);
    }

    /// <summary>Closes the connection, if the store opened it.</summary>
    public async ValueTask DisposeAsync()
    {
        _disposed = true;
        if (_owned is { IsFaulted: false } owned)
        {
            await (await owned.ConfigureAwait(false)).DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    // A space sorts before every character of a key, so members sort as their keys do.
    private static string Member(StoreKey key) => $"{key.Value} {key.Escaped}";

    private static RedisValue[] Split(decimal money)
    {
        decimal units = decimal.Floor(money);
        return [units.ToString(CultureInfo.InvariantCulture), (long)((money - units) * NanosPerUnit)];
    }

    private RedisKey Log(StoreKey key) => $"{_prefix}thread:{key.Value}";

    private RedisKey Budget(string key) => $"{_prefix}budget:{StoreKey.From(key).Value}";

    private async Task<IDatabase> CheckSchemaAsync(IDatabase database)
    {
        RedisKey schema = _prefix + "schema";
        await database.StringSetAsync(schema, SchemaVersion, null, When.NotExists).ConfigureAwait(false);
        StoreRules.CheckSchema((long)await database.StringGetAsync(schema, CommandFlags.DemandMaster).ConfigureAwait(false), SchemaVersion, $"Redis under '{_prefix}'");
        return database;
    }

    private Task<IDatabase> OpenAsync(CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _ready.WaitAsync(cancellationToken);
    }

    private async ValueTask<RedisValue[]> ReadAsync(Func<IDatabase, Task<RedisValue[]>> read, CancellationToken cancellationToken) =>
        await read(await OpenAsync(cancellationToken).ConfigureAwait(false)).WaitAsync(cancellationToken).ConfigureAwait(false);

    private async ValueTask<bool> WriteAsync(string script, RedisKey[] keys, RedisValue[] values, CancellationToken cancellationToken)
    {
        IDatabase database = await OpenAsync(cancellationToken).ConfigureAwait(false);

        // A write that was sent is awaited, so a cancelled one was never made. The client's time-out bounds the wait.
        return (bool)await database.ScriptEvaluateAsync(script, keys, values, CommandFlags.DemandMaster).ConfigureAwait(false);
    }

    private async ValueTask<List<StoreKey>> ReadPageAsync(string from, string before, CancellationToken cancellationToken)
    {
        RedisValue[] members = await ReadAsync(
            database => database.SortedSetRangeByValueAsync(Index, from, before, Exclude.Stop, Order.Ascending, 0, StoreKey.PageSize, CommandFlags.DemandMaster),
            cancellationToken).ConfigureAwait(false);
        return [.. members.Select(member => new StoreKey(member.ToString().Split(' ')[1]))];
    }
}
