using TypedTools.Testing;

namespace TypedTools.Stores.Tests;

public sealed class StoreContractTests
{
    [Fact]
    public Task The_memory_thread_store_keeps_the_contract() => StoreContract.VerifyThreadsAsync(new MemoryThreadStore());

    [Fact]
    public Task The_memory_budget_store_keeps_the_contract() => StoreContract.VerifyBudgetsAsync(new MemoryBudgetStore());

    [Theory]
    [InlineData("folds case", "Any text is an id of its own")]
    [InlineData("ignores the version", "An append at another version writes nothing")]
    [InlineData("drops an entry", "Entries load in order from any version")]
    public async Task A_faulty_thread_store_is_told_which_rule_it_breaks(string fault, string rule)
    {
        var verdict = await Assert.ThrowsAsync<StoreContractException>(() => StoreContract.VerifyThreadsAsync(new FaultyThreads(new MemoryThreadStore(), fault)));

        Assert.Contains(rule, verdict.Message);
        Assert.DoesNotContain("An unknown thread is empty", verdict.Message);
    }

    [Fact]
    public async Task A_budget_store_that_ignores_limits_is_told_so()
    {
        var verdict = await Assert.ThrowsAsync<StoreContractException>(() => StoreContract.VerifyBudgetsAsync(new Limitless(new MemoryBudgetStore())));

        Assert.Contains("breaks 2 of 5 rules", verdict.Message);
        Assert.Contains("64 amounts of 0.1 fitted under a limit", verdict.Message.Replace(',', '.'));
    }

    private sealed class FaultyThreads(IThreadStore inner, string fault) : IThreadStore
    {
        public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken) =>
            inner.LoadAsync(Key(threadId), fault == "drops an entry" && fromVersion > 0 ? fromVersion + 1 : fromVersion, cancellationToken);

        public async ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken) =>
            await inner.AppendAsync(Key(threadId), fault == "ignores the version" ? (await LoadAsync(threadId, 0, cancellationToken)).Count : expectedVersion, entries, cancellationToken);

        private string Key(string id) => fault == "folds case" ? id.ToUpperInvariant() : id;
    }

    private sealed class Limitless(IBudgetStore inner) : IBudgetStore
    {
        public ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken) => inner.TrySpendAsync(key, amount, null, cancellationToken);

        public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken) => inner.GetSpentAsync(key, cancellationToken);
    }
}
