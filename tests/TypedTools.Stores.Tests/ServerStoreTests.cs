namespace TypedTools.Stores.Tests;

public abstract class ServerStoreTests<TBackend>(Func<TBackend> newBackend, string fixture, string raiseSchemaVersion)
    : DatabaseStoreTests<TBackend>(newBackend, fixture, raiseSchemaVersion)
    where TBackend : ServerBackend
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_outage_is_an_error_and_the_store_works_after_it(bool usedBefore)
    {
        using var relay = Backend.NewRelay();
        var store = Backend.Open(relay);
        await (usedBefore ? store : Backend.Open()).AppendAsync("t", 0, Entry);

        relay.Cut();
        await Assert.ThrowsAnyAsync<Exception>(async () => await store.LoadAsync("t", 0));
        relay.Restore();

        Assert.Equal(["{}"], await ReadAsync(store, "t"));
        Assert.True(await store.AppendAsync("t", 1, Entry));
    }
}
