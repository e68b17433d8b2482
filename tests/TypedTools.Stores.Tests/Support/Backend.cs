using Microsoft.Data.Sqlite;
using Npgsql;
using StackExchange.Redis;
using TypedTools.Postgres;
using TypedTools.Redis;
using TypedTools.Sqlite;

namespace TypedTools.Tests;

/// <summary>An empty place for one test's data, on which it opens as many stores as it likes.</summary>
public abstract class Backend : IDisposable
{
    private readonly List<IDisposable> _stores = [];

    protected string Name { get; } = $"test_{Guid.NewGuid():N}";

    public IThreadCatalog Open() => Track(Create());

    /// <summary>Runs a script in the database's own language.</summary>
    public abstract void Run(string script);

    public void Dispose()
    {
        _stores.ForEach(store => store.Dispose());
        Drop();
        GC.SuppressFinalize(this);
    }

    protected IThreadCatalog Track(IThreadCatalog store)
    {
        _stores.Add((IDisposable)store);
        return store;
    }

    protected abstract IThreadCatalog Create();

    protected abstract void Drop();
}

public abstract class ServerBackend : Backend
{
    public abstract Relay NewRelay();

    public abstract IThreadCatalog Open(Relay relay);
}

public sealed class SqliteBackend : Backend
{
    public string File => Path.Combine(Folder, "threads.db");

    private string Folder => Path.Combine(Path.GetTempPath(), Name);

    public SqliteConnection Connect()
    {
        Directory.CreateDirectory(Folder);
        var connection = new SqliteConnection($"Data Source={File};Pooling=False");
        connection.Open();
        return connection;
    }

    public override void Run(string script)
    {
        using var connection = Connect();
        using var command = new SqliteCommand(script, connection);
        command.ExecuteNonQuery();
    }

    protected override IThreadCatalog Create() => new SqliteThreadStore(File);

    protected override void Drop() => Directory.CreateDirectory(Folder).Delete(recursive: true);
}

public sealed class PostgresBackend : ServerBackend
{
    public PostgresBackend()
    {
        ConnectionString = $"{Needs.Variable("TYPEDTOOLS_POSTGRES")};Search Path={Name}";
        Run($"CREATE SCHEMA {Name}");
    }

    public string ConnectionString { get; }

    public override Relay NewRelay()
    {
        var server = new NpgsqlConnectionStringBuilder(ConnectionString);
        return new Relay(server.Host, server.Port);
    }

    public string Through(Relay relay) => $"{ConnectionString};Host=127.0.0.1;Port={relay.Port}";

    public override IThreadCatalog Open(Relay relay) => Track(new PostgresThreadStore(Through(relay)));

    public override void Run(string script)
    {
        using var connection = new NpgsqlConnection($"{ConnectionString};Pooling=False");
        connection.Open();
        using var command = new NpgsqlCommand(script, connection);
        command.ExecuteNonQuery();
    }

    protected override IThreadCatalog Create() => new PostgresThreadStore(ConnectionString);

    protected override void Drop() => Run($"DROP SCHEMA {Name} CASCADE");
}

public sealed class RedisBackend : ServerBackend
{
    public string Configuration { get; } = Needs.Variable("TYPEDTOOLS_REDIS") + ",connectTimeout=30000,syncTimeout=30000";

    public string Prefix => $"{{{Name}}}:";

    public override Relay NewRelay()
    {
        string[] server = Configuration.Split(',')[0].Split(':');
        return new Relay(server[0], int.Parse(server[1], provider: null));
    }

    // A command waits out its time-out during an outage, so this one is short.
    public override IThreadCatalog Open(Relay relay) => Track(new RedisThreadStore($"127.0.0.1:{relay.Port},connectTimeout=4000,syncTimeout=4000", Prefix));

    /// <summary>Runs Lua, with the key prefix as its argument.</summary>
    public override void Run(string script)
    {
        using var connection = ConnectionMultiplexer.Connect(Configuration);
        connection.GetDatabase().ScriptEvaluate(script, [], [Prefix]);
    }

    protected override IThreadCatalog Create() => new RedisThreadStore(Configuration, Prefix);

    protected override void Drop() => Run("for _, key in ipairs(redis.call('KEYS', ARGV[1] .. '*')) do redis.call('DEL', key) end");
}
