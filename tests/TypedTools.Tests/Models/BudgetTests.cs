using Microsoft.Extensions.Time.Testing;
using TypedTools.Testing;

namespace TypedTools.Tests;

public class BudgetTests
{
    private static readonly ScriptedReply CostsFifteen = ScriptedReply.Text("Hi.").WithUsage(5, 10);
    private readonly FakeTimeProvider _time = new(new DateTimeOffset(2031, 1, 30, 23, 0, 0, TimeSpan.Zero));
    private readonly MemoryBudgetStore _store = new();
    private readonly ScriptedModel _model = new("a/one");
    private readonly TaskCompletionSource _release = new();

    // A token costs 1, so each request reserves 10 + 90.
    private Budget Budget => new(_store, new() { ["a"] = new(1_000_000, 1_000_000), ["local"] = ModelPrice.Free })
    {
        Daily = 350,
        DefaultMaxOutputTokens = 90,
        EstimateInputTokens = _ => 10,
        TimeProvider = _time,
    };

    [Fact]
    public async Task Concurrent_requests_cannot_together_pass_the_limit()
    {
        _model.Otherwise(Ask.After(_release.Task, CostsFifteen));
        ModelMiddleware budget = Budget.AsMiddleware();
        var sends = new Task[64];

        Parallel.For(0, sends.Length, i => sends[i] = budget.SendAsync(_model));
        Assert.Equal(300, await SpentAsync());
        _release.SetResult();
        Exception[] errors = await Task.WhenAll(sends.Select(async send => await Record.ExceptionAsync(() => send)));

        Assert.Equal((3, 61), (_model.Requests.Count, errors.Count(error => error is BudgetExceededException)));
        Assert.Equal((45, 45), (await SpentAsync(), await SpentAsync(BudgetPeriod.Month)));
    }

    [Fact]
    public async Task Totals_are_stored_under_keys_that_never_change()
    {
        ModelReply reply = await Budget.AsMiddleware().SendAsync(_model.Reply(CostsFifteen), Ask.Hello with { UserId = "tenant:7/ü" });

        Assert.Equal(15, reply.Usage.Cost);
        Assert.Equal(15, await _store.GetSpentAsync("v1:default:2031-01-30:tenant:7/ü"));
        Assert.Equal(15, await _store.GetSpentAsync("v1:default:2031-01:tenant:7/ü"));
        Assert.Equal(0, await SpentAsync());
    }

    [Fact]
    public async Task A_new_day_restores_the_daily_limit_and_not_the_monthly()
    {
        ModelMiddleware budget = (Budget with { Daily = 100, Monthly = 120 }).AsMiddleware();
        await budget.SendAsync(_model.Otherwise(CostsFifteen));

        var daily = await Assert.ThrowsAsync<BudgetExceededException>(() => budget.SendAsync(_model));
        _time.SetUtcNow(daily.ResetsAt);
        await budget.SendAsync(_model);
        var monthly = await Assert.ThrowsAsync<BudgetExceededException>(() => budget.SendAsync(_model));

        Assert.Equal((BudgetPeriod.Day, 100, 100, "u1"), (daily.Period, daily.Limit, daily.Needed, daily.UserId));
        Assert.Equal((BudgetPeriod.Month, new DateTimeOffset(2031, 2, 1, 0, 0, 0, TimeSpan.Zero)), (monthly.Period, monthly.ResetsAt));
    }

    [Fact]
    public async Task A_request_settles_in_the_day_and_zone_in_which_it_began()
    {
        Budget east = Budget with { TimeZone = TimeZoneInfo.CreateCustomTimeZone("east", TimeSpan.FromHours(9), "east", "east") };
        Task send = east.AsMiddleware().SendAsync(_model.Reply(Ask.After(_release.Task, CostsFifteen)));

        _time.Advance(TimeSpan.FromDays(1));
        _release.SetResult();
        await send;

        Assert.Equal((15, 0), (await _store.GetSpentAsync("v1:default:2031-01-31:u1"), await east.GetSpentAsync("u1", BudgetPeriod.Day)));
    }

    [Fact]
    public async Task A_refused_request_costs_nothing()
    {
        await Assert.ThrowsAsync<ProviderException>(() => Budget.AsMiddleware().SendAsync(_model.Fail(ProviderErrorKind.Overloaded)));

        Assert.Equal(0, await SpentAsync());
    }

    [Fact]
    public async Task Hanging_up_on_a_stream_pays_for_the_input_and_what_was_read()
    {
        ModelRequest request = Ask.Hello with { OnDelta = _ => throw new OperationCanceledException() };

        await Assert.ThrowsAsync<OperationCanceledException>(() => Budget.AsMiddleware().SendAsync(_model.Reply("12345678"), request));

        Assert.Equal(10 + 4, await SpentAsync());
    }

    [Fact]
    public async Task Hanging_up_while_the_store_reserves_costs_nothing()
    {
        using var cancel = new CancellationTokenSource();
        ModelMiddleware budget = (Budget with { Store = new SlowToAnswerStore(_store, cancel.Cancel) }).AsMiddleware();

        await Assert.ThrowsAsync<OperationCanceledException>(() => budget.SendAsync(_model, cancellation: cancel.Token));

        Assert.Equal((0, 0), (await SpentAsync(), await SpentAsync(BudgetPeriod.Month)));
    }

    [Fact]
    public async Task A_host_that_reports_no_usage_is_not_free()
    {
        await Budget.AsMiddleware().SendAsync(new ScriptedModel("a/one") { Usage = default(Usage) }.Reply("12345"));

        Assert.Equal(10 + 5, await SpentAsync());
    }

    [Fact]
    public async Task A_cost_above_the_reservation_is_charged_in_full_and_leaves_only_free_models()
    {
        ModelMiddleware budget = Budget.AsMiddleware();

        await budget.SendAsync(_model.Reply(ScriptedReply.Text("Hi.").WithUsage(400, 1)));
        await budget.SendAsync(new ScriptedModel("local/small").Reply("Hi."));

        Assert.Equal(401, await SpentAsync());
        await Assert.ThrowsAsync<BudgetExceededException>(() => budget.SendAsync(_model));
    }

    [Fact]
    public async Task Every_request_is_capped_and_a_long_one_reserves_for_its_length()
    {
        ModelMiddleware budget = (Budget with { EstimateInputTokens = null }).AsMiddleware();
        _model.Otherwise(CostsFifteen);

        await budget.SendAsync(_model);
        await budget.SendAsync(_model, Ask.Hello with { Settings = new() { MaxOutputTokens = 7 } });
        var error = await Assert.ThrowsAsync<BudgetExceededException>(() => budget.SendAsync(_model, Ask.Hello with { Instructions = new string('語', 100) }));

        Assert.Equal([90, 7], _model.Requests.Select(request => request.Settings.MaxOutputTokens));
        Assert.Contains("more than the whole budget", error.Message);
    }

    [Fact]
    public async Task A_budget_that_cannot_be_enforced_is_an_error_and_nothing_is_sent()
    {
        ModelMiddleware budget = Budget.AsMiddleware();

        Assert.Contains("RunOptions.UserId", (await Assert.ThrowsAsync<InvalidOperationException>(() => budget.SendAsync(_model, Ask.Hello with { UserId = null }))).Message);
        Assert.Contains("no price", (await Assert.ThrowsAsync<InvalidOperationException>(() => budget.SendAsync(new ScriptedModel("b/two")))).Message);
        Assert.Contains("Daily, Monthly", Assert.Throws<InvalidOperationException>(() => (Budget with { Daily = null }).AsMiddleware()).Message);
        Assert.Empty(_model.Requests);
    }

    [Fact]
    public async Task A_store_that_goes_down_loses_no_reply_and_lets_no_more_requests_through()
    {
        var store = new FailingStore(_store, successes: 2);
        ModelMiddleware budget = (Budget with { Store = store }).AsMiddleware();

        Assert.Equal("Hi.", (await budget.SendAsync(_model.Otherwise(CostsFifteen))).Message.Text);
        await Assert.ThrowsAsync<IOException>(() => budget.SendAsync(_model));
        Assert.Equal((100, 1), (await SpentAsync(), _model.Requests.Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_that_fails_over_pays_once_whatever_the_order_of_its_middleware(bool reversed)
    {
        ModelMiddleware[] chain = [new ConcurrencyLimits { ["a"] = 1 }.AsMiddleware(), Budget.AsMiddleware(), Budget.Prices.AsMiddleware()];
        Step step = Steps.Model(new FailoverModel(new ScriptedModel("local/small").Fail(ProviderErrorKind.Unsupported), _model.Reply(CostsFifteen)));

        Conversation result = await step.RunAsync("Hello.", new() { UserId = "u1", ModelMiddleware = reversed ? [.. chain.Reverse()] : chain });

        Assert.Equal((15, 15), (result.Usage.Cost, await SpentAsync()));
    }

    private ValueTask<decimal> SpentAsync(BudgetPeriod period = BudgetPeriod.Day) => Budget.GetSpentAsync("u1", period);

    private sealed class SlowToAnswerStore(IBudgetStore inner, Action meanwhile) : IBudgetStore
    {
        public async ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken)
        {
            bool spent = await inner.TrySpendAsync(key, amount, limit, cancellationToken);
            meanwhile();
            cancellationToken.ThrowIfCancellationRequested();
            return spent;
        }

        public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken) => inner.GetSpentAsync(key, cancellationToken);
    }

    private sealed class FailingStore(IBudgetStore inner, int successes) : IBudgetStore
    {
        public ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken) =>
            successes-- > 0 ? inner.TrySpendAsync(key, amount, limit, cancellationToken) : throw new IOException("Down.");

        public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken) => inner.GetSpentAsync(key, cancellationToken);
    }
}
