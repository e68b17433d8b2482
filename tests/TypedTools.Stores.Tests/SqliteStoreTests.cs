using Microsoft.Data.Sqlite;
using TypedTools.Sqlite;
using TypedTools.Testing;

namespace TypedTools.Stores.Tests;

public sealed class SqliteStoreTests() : DatabaseStoreTests<SqliteBackend>(() => new(), "sqlite-1.sql", "UPDATE typedtools_schema SET version = 2")
{
    [Fact]
    public async Task A_database_in_memory_keeps_the_contract()
    {
        await using var store = new SqliteThreadStore(":memory:");

        await StoreContract.VerifyThreadsAsync(store);
    }

    [Theory]
    [InlineData("Data Source=threads.db")]
    [InlineData("DataSource = :memory:")]
    [InlineData("Cache=Shared; filename=threads.db")]
    public void A_connection_string_is_not_taken_for_a_files_name(string text) =>
        Assert.Contains("connection string", Assert.Throws<ArgumentException>(() => new SqliteThreadStore(text)).Message);

    [Fact]
    public async Task Writers_wait_for_a_locked_file_without_holding_a_thread_and_can_give_up()
    {
        var store = Backend.Open();
        await store.LoadAsync("open", 0);
        using var other = Backend.Connect();
        using var locked = other.BeginTransaction();
        using var giveUp = new CancellationTokenSource();

        Task<bool>[] waiting = [.. Enumerable.Range(0, 1000).Select(number => store.AppendAsync($"t{number}", 0, Entry).AsTask())];
        Task<bool> abandoned = store.AppendAsync("abandoned", 0, Entry, giveUp.Token).AsTask();
        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        Assert.DoesNotContain(waiting, append => append.IsCompleted);
        locked.Rollback();

        Assert.All(await Task.WhenAll(waiting), Assert.True);
        Assert.Equal(1000, await store.ListAsync().CountAsync());
    }

    [Fact]
    public async Task A_write_that_fails_leaves_nothing_and_spares_those_in_its_commit()
    {
        var store = Backend.Open();
        await store.LoadAsync("open", 0);
        Backend.Run("CREATE TRIGGER fail BEFORE INSERT ON typedtools_entries WHEN new.thread = 'bad' AND new.position = 2 BEGIN SELECT raise(ABORT, 'no'); END");
        using var other = Backend.Connect();
        using var locked = other.BeginTransaction();
        Task<bool>[] appends = [.. new[] { "a", "b", "bad", "c" }.Select(id => store.AppendAsync(id, 0, [.. Entry, .. Entry]).AsTask())];
        locked.Rollback();

        await Assert.ThrowsAsync<SqliteException>(() => appends[2]);

        Assert.All(await Task.WhenAll(appends[0], appends[1], appends[3]), Assert.True);
        Assert.Equal(["a", "b", "c"], await store.ListAsync().ToListAsync());
        Assert.Empty(await store.LoadAsync("bad", 0));
    }

    [Fact]
    public async Task Disposing_finishes_the_writes_that_wait()
    {
        var store = Backend.Open();
        Task<bool>[] appends = [.. Enumerable.Range(0, 50).Select(version => store.AppendAsync("t", version, Entry).AsTask())];

        ((IDisposable)store).Dispose();

        Assert.All(await Task.WhenAll(appends), Assert.True);
        Assert.Equal(50, (await Backend.Open().LoadAsync("t", 0)).Count);
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_left_alone()
    {
        Backend.Connect().Dispose();
        string text = new('x', 5000);
        await File.WriteAllTextAsync(Backend.File, text);

        var error = await Assert.ThrowsAsync<SqliteException>(async () => await Backend.Open().AppendAsync("t", 0, Entry));

        Assert.Contains(Backend.File, error.Message);
        Assert.Equal(text, await File.ReadAllTextAsync(Backend.File));
    }
}
