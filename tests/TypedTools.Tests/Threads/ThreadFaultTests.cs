using TypedTools.Testing;
using TypedTools.Tests.Pipeline;
using static TypedTools.Steps;

namespace TypedTools.Tests.Threads;

/// <summary>Faults at each write of a turn, whatever the store.</summary>
public class ThreadFaultTests
{
    private readonly MemoryThreadStore _store = new();
    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new();

    [Fact]
    public async Task A_write_that_failed_and_lands_late_loses_no_result()
    {
        Func<ValueTask<bool>> late = null;
        var store = new HookedStore(_store, async append =>
        {
            if (_probe.Runs.Length > 0 && late is null)
            {
                late = append;
                throw new TimeoutException();
            }

            await (late?.Invoke() ?? default);
            return await append();
        });
        _model.Calls(("pay", "{}"), ("pay", "{}")).Reply("done");

        await Assert.ThrowsAsync<ThreadStoreException>(() => new ChatThread("t", store, new() { Lease = TimeSpan.FromHours(1) }).SendAsync("go", Assistant()));

        Assert.Equal(["pay ok", "The call was not run."], (await new ChatThread("t", _store).GetHistoryAsync()).Results().Select(part => part.Text));
    }

    [Fact]
    public async Task Text_that_is_cut_inside_a_character_does_not_spoil_the_thread()
    {
        string cut = "a" + "😀"[..1] + "b";
        _model.Call("echo").Reply(cut).Reply("done");
        Step step = Scope(new() { Tools = [_probe.Tool("echo", (_, _) => Task.FromResult(cut))] }, Model(_model));
        var thread = new ChatThread("t", _store);

        await thread.SendAsync(cut, step);

        Assert.Equal(["a\uFFFDb", "", "a\uFFFDb", "a\uFFFDb", "more", "done"], (await thread.SendAsync("more", step)).History.Texts());
    }

    [Fact]
    public async Task A_process_that_dies_at_any_write_repeats_no_call_and_leaves_a_thread_that_goes_on()
    {
        int deaths = 0;
        foreach (int seed in Enumerable.Range(9000, 300))
        {
            var random = new Random(seed);
            var workflow = new RandomWorkflow(seed);
            (int writes, bool lands) = (random.Next(1, 30), random.Next(2) == 0);
            var dying = new HookedStore(_store, async append =>
            {
                int left = --writes;
                bool appended = (left > 0 || (left == 0 && lands)) && await append();
                return left > 0 ? appended : throw new IOException("Dead.");
            });
            Decision[] decisions = [];
            async Task FinishAsync(ChatThread thread, Conversation result)
            {
                while (result.StopReason == StopReason.Paused)
                {
                    decisions = [.. result.Pending.Select(workflow.Audit.Decide)];
                    result = await thread.ResumeAsync(decisions, workflow.Build(), workflow.Audit.Options);
                }
            }

            var first = new ChatThread($"{seed}", dying, new() { Lease = TimeSpan.FromHours(1) });
            var next = new ChatThread($"{seed}", _store, new() { Lease = TimeSpan.FromHours(1), TimeProvider = new NextDay() });
            Exception death = await Record.ExceptionAsync(async () => await FinishAsync(first, await first.SendAsync("go", workflow.Build(), workflow.Audit.Options)));
            Exception again = await Record.ExceptionAsync(async () => await FinishAsync(next, await next.ResumeAsync(decisions, workflow.Build(), workflow.Audit.Options)));
            Conversation last = await next.SendAsync("well?", Model(new ScriptedModel().Reply("here")));

            deaths += death is ThreadStoreException ? 1 : 0;
            Assert.True(death is null or ThreadStoreException or ProviderException, $"seed {seed}: {death}");
            Assert.True(again is null or ResumeException or ProviderException, $"seed {seed}: {again}");
            Assert.Equal(last.History.Texts(), (await next.GetHistoryAsync()).Texts());
            last.History.AssertSound();
            workflow.Audit.AssertGuardsHeld();
        }

        Assert.InRange(deaths, 50, 300);
    }

    private Step Assistant() => Scope(new() { Tools = [_probe.Tool("pay")] }, Model(_model));

    private sealed class NextDay : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddDays(1);
    }

    private sealed class HookedStore(IThreadStore inner, Func<Func<ValueTask<bool>>, Task<bool>> aroundAppend) : IThreadStore
    {
        public ValueTask<IReadOnlyList<ReadOnlyMemory<byte>>> LoadAsync(string threadId, long fromVersion, CancellationToken cancellationToken) =>
            inner.LoadAsync(threadId, fromVersion, cancellationToken);

        public ValueTask<bool> AppendAsync(string threadId, long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries, CancellationToken cancellationToken) =>
            new(aroundAppend(() => inner.AppendAsync(threadId, expectedVersion, entries, cancellationToken)));
    }
}
