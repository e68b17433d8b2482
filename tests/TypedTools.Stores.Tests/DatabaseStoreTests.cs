using System.Text;
using TypedTools.Testing;

namespace TypedTools.Stores.Tests;

public abstract class DatabaseStoreTests<TBackend>(Func<TBackend> newBackend, string fixture, string raiseSchemaVersion) : IDisposable
    where TBackend : Backend
{
    private TBackend _backend;

    // Made inside the test, where a missing server can skip it.
    protected TBackend Backend => _backend ??= newBackend();

    protected static ReadOnlyMemory<byte>[] Entry { get; } = ["{}"u8.ToArray()];

    [Fact]
    public Task It_keeps_the_thread_contract() => StoreContract.VerifyThreadsAsync(Backend.Open(), Backend.Open());

    [Fact]
    public Task It_keeps_the_budget_contract() => StoreContract.VerifyBudgetsAsync((IBudgetStore)Backend.Open(), (IBudgetStore)Backend.Open());

    [Fact]
    public async Task Stores_that_start_together_on_an_empty_database_all_work()
    {
        var stores = Enumerable.Range(0, 8).Select(_ => Backend.Open()).ToList();

        bool[] won = await Task.WhenAll(stores.Select(store => Task.Run(() => store.AppendAsync("first", 0, Entry).AsTask())));

        Assert.Single(won, true);
    }

    [Fact]
    public async Task Data_of_schema_version_1_opens_and_grows()
    {
        Backend.Run(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Fixtures", fixture)));
        var store = Backend.Open();
        string odd = "Zo\u00eb 1%\0", longId = new('x', 201);

        Assert.Equal([odd, "user-123", longId], (await store.ListAsync().ToListAsync()).Order(StringComparer.Ordinal));
        Assert.True(await store.AppendAsync("user-123", 2, Entry));
        Assert.Equal(["[1]", "[2]", "{}"], await ReadAsync(store, "user-123"));
        Assert.Equal(["[3]"], await ReadAsync(store, odd));
        Assert.Equal(["[4]"], await ReadAsync(store, longId));
        Assert.Equal(12.000000345m, await ((IBudgetStore)store).GetSpentAsync("ada 2031-02"));
    }

    [Fact]
    public async Task A_newer_schema_is_refused_and_left_alone()
    {
        var older = Backend.Open();
        await older.AppendAsync("kept", 0, Entry);
        Backend.Run(raiseSchemaVersion);
        var store = Backend.Open();

        var refusal = await Assert.ThrowsAsync<StoredFormatException>(async () => await store.DeleteAsync("kept"));

        Assert.Contains("schema version 2", refusal.Message);
        await Assert.ThrowsAsync<StoredFormatException>(async () => await store.AppendAsync("kept", 1, Entry));
        Assert.Equal(["{}"], await ReadAsync(older, "kept"));
    }

    [Fact]
    public async Task A_thousand_threads_write_and_read_at_once()
    {
        var store = Backend.Open();

        await Task.WhenAll(Enumerable.Range(0, 1000).Select(async number =>
        {
            for (int version = 0; version < 2; version++)
            {
                Assert.True(await store.AppendAsync($"t{number}", version, [Encoding.UTF8.GetBytes($"[{number},{version}]")]));
            }

            Assert.Equal([$"[{number},0]", $"[{number},1]"], await ReadAsync(store, $"t{number}"));
        }));
    }

    [Fact]
    public async Task A_cancelled_append_writes_nothing()
    {
        var store = Backend.Open();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await store.AppendAsync("t", 0, Entry, new CancellationToken(true)));

        Assert.Empty(await store.LoadAsync("t", 0));
    }

    [Fact]
    public async Task Bad_arguments_are_named()
    {
        var store = Backend.Open();

        await Assert.ThrowsAsync<ArgumentNullException>("threadId", async () => await store.LoadAsync(null, 0));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>("fromVersion", async () => await store.LoadAsync("t", -1));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>("expectedVersion", async () => await store.AppendAsync("t", -1, Entry));
        await Assert.ThrowsAsync<ArgumentException>("entries", async () => await store.AppendAsync("t", 0, []));
    }

    [Fact]
    public async Task A_disposed_store_says_so()
    {
        var store = Backend.Open();
        await store.AppendAsync("t", 0, Entry);

        await ((IAsyncDisposable)store).DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(async () => await store.LoadAsync("t", 0));
    }

    public void Dispose()
    {
        _backend?.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static async Task<string[]> ReadAsync(IThreadStore store, string id) => [.. (await store.LoadAsync(id, 0)).Select(entry => Encoding.UTF8.GetString(entry.Span))];
}
