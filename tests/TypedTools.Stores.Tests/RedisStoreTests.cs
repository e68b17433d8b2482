using StackExchange.Redis;
using TypedTools.Redis;

namespace TypedTools.Stores.Tests;

public sealed class RedisStoreTests() : ServerStoreTests<RedisBackend>(() => new(), "redis-1.lua", "redis.call('SET', ARGV[1] .. 'schema', 2)")
{
    [Fact]
    public async Task The_applications_connection_outlives_the_store()
    {
        await using var connection = await ConnectionMultiplexer.ConnectAsync(Backend.Configuration);
        await using (var store = new RedisThreadStore(connection.GetDatabase(), Backend.Prefix))
        {
            await store.AppendAsync("t", 0, Entry);
        }

        Assert.Equal(1, await connection.GetDatabase().ListLengthAsync(Backend.Prefix + "thread:t"));
    }

    [Fact]
    public async Task A_total_that_would_lose_digits_is_refused()
    {
        var store = (IBudgetStore)Backend.Open();

        var refusal = await Assert.ThrowsAsync<RedisServerException>(async () => await store.TrySpendAsync("k", 1e16m, null));

        Assert.Contains("too large", refusal.Message);
        Assert.Equal(0, await store.GetSpentAsync("k"));
    }
}
