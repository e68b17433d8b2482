using Microsoft.Extensions.Time.Testing;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

/// <summary>The ways in which an application's own code could make a call run twice, or late.</summary>
public class RunOnceTests
{
    private const string Task1 = """{"prompt":"dig"}""";

    private static readonly RunOptions Retrying = new() { ToolMiddleware = [TryTwiceAsync] };

    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new();
    private readonly ScriptedModel _helper = new();

    [Theory]
    [InlineData(true, false, 1)]
    [InlineData(true, true, 1)]
    [InlineData(false, false, 4)]
    public async Task No_retry_repeats_an_approved_call_whatever_its_hints(bool guarded, bool idempotent, int runs)
    {
        _model.Call("pay").Reply("done");
        Tool pay = _probe.Tool("pay", (_, _) => throw new IOException()).WithHints(new() { Idempotent = idempotent });

        await Scope(new() { ToolRetries = 1 }, With(guarded ? pay.WithApproval() : pay))
            .RunAsync("go", Retrying with { Approver = (pending, _) => new(Decision.Approve(pending.Id)) });

        Assert.Equal(runs, _probe.Runs.Length);
    }

    [Fact]
    public async Task Middleware_that_retries_neither_restarts_a_sub_agent_nor_spends_its_approval_twice()
    {
        _model.Call("helper", Task1).Reply("done");
        _helper.Calls(("free", "{}"), ("pay", "{}")).Otherwise(ScriptedReply.Failure(ProviderErrorKind.Unavailable));
        Step step = With(Helper(_probe.Tool("free"), _probe.Tool("pay").WithApproval()));

        Conversation paused = await step.RunAsync("go", Retrying);
        Conversation result = await step.ResumeAsync(paused.Reloaded(), paused.ApproveAll(), Retrying);

        Assert.Equal(["free{}", "pay{}"], _probe.Runs);
        Assert.Contains("may have taken effect", result.Results().Single().Text);
    }

    [Fact]
    public async Task A_call_that_returned_is_not_retried_when_middleware_fails_after_it()
    {
        _model.Call("pay").Reply("done");
        ToolMiddleware audit = async (call, token) =>
        {
            await call.ProceedAsync(token);
            throw new IOException("The audit log is down.");
        };

        Conversation result = await Scope(new() { ToolRetries = 2, ToolMiddleware = [audit] }, With(_probe.Tool("pay"))).RunAsync("go");

        Assert.Single(_probe.Runs);
        Assert.Contains("may have taken effect", result.Results().Single().Text);
    }

    [Fact]
    public async Task A_call_that_timed_out_in_middleware_never_starts()
    {
        _model.Call("pay").Reply("done");
        var time = new FakeTimeProvider();
        var held = new TaskCompletionSource<ToolInvocation>();
        ToolMiddleware queue = (call, _) =>
        {
            held.SetResult(call);
            return new(new TaskCompletionSource<ToolResult>().Task);
        };

        Task run = With(_probe.Tool("pay").WithTimeout(TimeSpan.FromSeconds(1))).RunAsync("go", new() { ToolMiddleware = [queue], TimeProvider = time });
        ToolInvocation late = await held.Task;
        while (!run.IsCompleted)
        {
            time.Advance(TimeSpan.FromSeconds(1));
            await Task.Delay(5);
        }

        await Assert.ThrowsAsync<OperationCanceledException>(async () => await late.ProceedAsync(CancellationToken.None));
        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task Reading_a_stream_again_is_an_error_and_runs_nothing()
    {
        _model.Call("pay").Otherwise("done");
        Step step = With(_probe.Tool("pay").WithApproval());
        Conversation paused = await step.RunAsync("go");
        IAsyncEnumerable<RunEvent> stream = step.StreamResumeAsync(paused, paused.ApproveAll());

        await stream.ToListAsync();

        Assert.Contains("only once", (await Assert.ThrowsAsync<InvalidOperationException>(async () => await stream.LastAsync())).Message);
        Assert.Single(_probe.Runs);
    }

    [Fact]
    public async Task A_sub_agents_pause_outlasts_middleware_that_asks_another_agent()
    {
        _model.Call("helper", Task1);
        _helper.Call("pay");
        Tool judge = Model(new ScriptedModel().Otherwise("fine")).AsTool("judge", "Judges.");
        ToolMiddleware review = async (call, token) =>
        {
            ToolResult result = await call.ProceedAsync(token);
            await judge.InvokeAsync(call.Call.Arguments, call.Context, token);
            return result;
        };

        Conversation result = await With(Helper(_probe.Tool("pay").WithApproval())).RunAsync("go", new() { ToolMiddleware = [review] });

        Assert.Equal("pay", result.Pending.Single().Call.Name);
    }

    [Theory]
    [InlineData("scope")]
    [InlineData("agent")]
    [InlineData("handoff")]
    public async Task An_outer_limit_holds_where_the_same_tool_is_listed_without_one(string where)
    {
        Tool pay = _probe.Tool("pay");
        Step inner = Scope(new() { Inherit = Inherit.Conversation, Tools = [pay] }, Model(_helper));
        _model.Call("inner", where == "agent" ? Task1 : "{}").Reply("done");
        _helper.Call("pay").Call("pay").Reply("paid");

        await Scope(new() { Tools = [pay.WithMaxCalls(1)] }, where switch
        {
            "scope" => inner,
            "agent" => With(inner.AsTool("inner", "Pays.")),
            _ => With(Handoff("inner", "Pays.", inner)),
        }).RunAsync("go");

        Assert.Single(_probe.Runs);
        Assert.Contains("limit of 1 call.", _helper.Requests[2].ToolResults.Single().Text);
    }

    [Fact]
    public async Task Listing_a_tool_again_keeps_its_summary_and_time_out()
    {
        _model.Call("pay").Reply("done");
        Tool pay = _probe.Tool("pay");

        await Scope(new() { Tools = [pay.WithSummary(_ => "short").WithTimeout(TimeSpan.FromHours(1))] }, With(pay)).RunAsync("go");

        Assert.Equal(("short", TimeSpan.FromHours(1)), (_model.ToolRuns.Single().Result, _model.Requests[0].Tools.Single().Timeout));
    }

    [Fact]
    public async Task A_scope_without_the_conversation_takes_no_call_id_that_the_history_has()
    {
        _model.Call("pay", id: "call_0").Reply("one").Call("pay", id: "call_0").Reply("two");
        Step pay = With(_probe.Tool("pay", (context, _) => Task.FromResult(context.CallId)));

        Conversation result = await Compose(pay, Scope(new() { Inherit = Inherit.Nothing, Prompt = _ => "again" }, pay)).RunAsync("go");

        Assert.Equal(2, result.Results().Select(part => part.Text).Distinct().Count());
    }

    [Fact]
    public async Task A_failure_that_comes_out_of_a_run_inside_a_run_recovers_the_outer_one()
    {
        _model.Call("pay").Reply("paid");
        _helper.Fail(ProviderErrorKind.Unavailable);
        Step step = Compose(With(_probe.Tool("pay")), Tap(_ => Model(_helper).RunAsync("inner")));

        Exception failure = await Assert.ThrowsAsync<ProviderException>(() => step.RunAsync("go"));

        Assert.Equal(["go", "", "pay ok"], Conversation.Recover(failure)?.History.Texts());
    }

    [Fact]
    public async Task A_failure_that_two_runs_share_recovers_neither()
    {
        var shared = new IOException();
        Step step = Tap(_ => Task.FromException(shared));

        await Assert.ThrowsAsync<IOException>(() => step.RunAsync("one user"));
        await Assert.ThrowsAsync<IOException>(() => step.RunAsync("another"));

        Assert.Null(Conversation.Recover(shared));
    }

    private static async ValueTask<ToolResult> TryTwiceAsync(ToolInvocation call, CancellationToken token)
    {
        try
        {
            if (await call.ProceedAsync(token) is { IsError: false } result)
            {
                return result;
            }
        }
        catch (Exception failure) when (failure is IOException or ProviderException)
        {
        }

        return await call.ProceedAsync(token);
    }

    private Tool Helper(params Tool[] tools) => Scope(new() { Tools = tools }, Model(_helper)).AsTool("helper", "Helps.");

    private Step With(Tool tool) => Scope(new() { Tools = [tool] }, Model(_model));
}
