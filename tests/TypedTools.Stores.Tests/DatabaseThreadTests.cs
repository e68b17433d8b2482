using TypedTools.Tests.Threads;

namespace TypedTools.Stores.Tests;

public abstract class DatabaseThreadTests(Func<Backend> newBackend) : ChatThreadRules, IDisposable
{
    private Backend _backend;

    protected override IThreadCatalog Store => field ??= (_backend = newBackend()).Open();

    public void Dispose()
    {
        _backend?.Dispose();
        GC.SuppressFinalize(this);
    }
}

public sealed class SqliteThreadTests() : DatabaseThreadTests(() => new SqliteBackend());

public sealed class PostgresThreadTests() : DatabaseThreadTests(() => new PostgresBackend());

public sealed class RedisThreadTests() : DatabaseThreadTests(() => new RedisBackend());
