using Npgsql;
using TypedTools.Postgres;

namespace TypedTools.Stores.Tests;

public sealed class PostgresStoreTests() : ServerStoreTests<PostgresBackend>(() => new(), "postgres-1.sql", "UPDATE typedtools_schema SET version = 2")
{
    [Fact]
    public async Task A_restart_between_turns_costs_no_turn()
    {
        using var relay = Backend.NewRelay();
        var store = Backend.Open(relay);
        await Task.WhenAll(Enumerable.Range(0, 10).Select(number => store.AppendAsync($"t{number}", 0, Entry).AsTask()));

        relay.Cut();
        relay.Restore();

        Assert.Equal(["{}"], await ReadAsync(store, "t0"));
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 10).Select(number => store.AppendAsync($"t{number}", 1, Entry).AsTask())), Assert.True);
    }

    [Fact]
    public async Task The_applications_data_source_outlives_the_store()
    {
        await using var source = NpgsqlDataSource.Create(Backend.ConnectionString);
        await using (var store = new PostgresThreadStore(source))
        {
            await store.AppendAsync("t", 0, Entry);
        }

        Assert.Equal(1L, await source.CreateCommand("SELECT count(*) FROM typedtools_entries").ExecuteScalarAsync());
    }
}
