using Microsoft.Extensions.Time.Testing;
using TypedTools.Testing;

namespace TypedTools.Tests;

public class ConcurrencyTests
{
    private readonly TaskCompletionSource _release = new();

    [Fact]
    public async Task A_providers_cap_spans_its_models_and_one_models_queue_starves_no_other()
    {
        ModelMiddleware limits = new ConcurrencyLimits { ["a"] = 3, ["a/one"] = 1 }.AsMiddleware();
        ScriptedModel[] models = [Held("a/one"), Held("a/two"), Held("b/one")];

        Task[] sends = [.. models.SelectMany(model => Enumerable.Range(0, 4).Select(_ => limits.SendAsync(model)))];
        Assert.Equal([1, 2, 4], models.Select(model => model.Requests.Count));
        _release.SetResult();
        await Task.WhenAll(sends);

        Assert.Equal([4, 4, 4], models.Select(model => model.Requests.Count));
    }

    [Fact]
    public async Task One_burst_of_overloads_halves_the_cap_once_and_successes_restore_it()
    {
        var limits = new ConcurrencyLimits { ["a"] = 8 };
        var overloaded = new ScriptedModel("a/one").Otherwise(Ask.After(_release.Task, ScriptedReply.Failure(ProviderErrorKind.Overloaded)));
        Task burst = Task.WhenAll([.. Enumerable.Range(0, 8).Select(_ => limits.AsMiddleware().SendAsync(overloaded))]);

        _release.SetResult();
        await Assert.ThrowsAsync<ProviderException>(() => burst);
        List<int> caps = [limits["a"]];
        for (int i = 0; i < 40; i++)
        {
            await limits.AsMiddleware().SendAsync(Held("a/one"));
            caps.Add(limits["a"]);
        }

        Assert.Equal([4, 5, 6, 7, 8], caps.Distinct());
    }

    [Fact]
    public async Task A_request_that_waits_too_long_fails_as_overloaded_and_leaves_the_cap_alone()
    {
        var time = new FakeTimeProvider();
        var limits = new ConcurrencyLimits { ["a"] = 1, ["a/one"] = 4, MaxWait = TimeSpan.FromSeconds(5), TimeProvider = time };
        ScriptedModel model = Held("a/one");
        Task first = limits.AsMiddleware().SendAsync(model), second = limits.AsMiddleware().SendAsync(model);

        time.Advance(TimeSpan.FromSeconds(5));

        Assert.Equal(ProviderErrorKind.Overloaded, (await Assert.ThrowsAsync<ProviderException>(() => second)).Kind);
        Assert.Equal((1, 4), (model.Requests.Count, limits["a/one"]));
        _release.SetResult();
        await first;
    }

    [Fact]
    public async Task Racing_cancellations_neither_leak_a_slot_nor_pass_the_cap()
    {
        ModelMiddleware limits = new ConcurrencyLimits { ["a"] = 3 }.AsMiddleware();
        int active = 0, excess = 0;
        var busy = new ScriptedModel("a/one").Otherwise(ScriptedReply.From(async (_, _) =>
        {
            Interlocked.Add(ref excess, Interlocked.Increment(ref active) > 3 ? 1 : 0);
            await Task.Yield();
            Interlocked.Decrement(ref active);
            return "Hi.";
        }));

        await Parallel.ForAsync(0, 2000, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (i, _) =>
        {
            using var cancellation = new CancellationTokenSource();
            Task send = limits.SendAsync(busy, null, cancellation.Token);
            await (i % 2 == 0 ? cancellation.CancelAsync() : Task.CompletedTask);
            Assert.True(await Record.ExceptionAsync(() => send) is null or OperationCanceledException);
        });
        ScriptedModel held = Held("a/one");
        Task[] sends = [.. Enumerable.Range(0, 4).Select(_ => limits.SendAsync(held))];

        Assert.Equal((0, 3), (excess, held.Requests.Count));
        _release.SetResult();
        await Task.WhenAll(sends);
    }

    private ScriptedModel Held(string name) => new ScriptedModel(name).Otherwise(Ask.After(_release.Task, "Hi."));
}
