using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Guards;

public class HandoffTests
{
    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new("acme/one") { Usage = new() { InputTokens = 1_000_000 } };
    private readonly Budget _budget = new(new MemoryBudgetStore(), new PriceList { ["acme"] = new(input: 1, output: 0) }) { Daily = 100 };

    // With no wait allowed, a request that queues behind itself fails and does not hang.
    private readonly ConcurrencyLimits _caps = new() { ["acme"] = 1, MaxWait = TimeSpan.Zero };
    private readonly List<RunEvent> _events = [];
    private readonly RunOptions _options = new() { UserId = "ann" };
    private int _requestsSeen;
    private int _callsSeen;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_desk_that_gets_the_conversation_back_applies_all_that_it_lists_once(bool rebuilt)
    {
        _model.Call("billing").Call("triage").Call("pay").Reply("done");
        Step kept = null;
        Step Billing() => Scope(new() { Tools = [Handoff("triage", "Back.", () => rebuilt ? Triage() : kept)] }, Model(_model));
        Step Triage() => Watched(Handoff("billing", "Bills.", Billing), _probe.Tool("pay").WithApproval());
        kept = Triage();

        Conversation paused = await kept.RunAsync("go", _options);
        Conversation result = await kept.ResumeAsync(paused.Reloaded(), paused.ApproveAll(), _options);

        await AssertEachAppliedOnce(result, requests: 4, calls: 3);
    }

    [Fact]
    public async Task Two_desks_that_list_the_same_things_apply_them_once_after_a_one_way_handoff()
    {
        _model.Call("billing").Call("pay").Reply("done");

        Conversation result = await Watched(Handoff("billing", "Bills.", Watched(_probe.Tool("pay")))).RunAsync("go", _options);

        await AssertEachAppliedOnce(result, requests: 3, calls: 2);
    }

    [Fact]
    public async Task A_target_that_lists_nothing_stays_under_the_desk_that_handed_off()
    {
        _model.Call("billing").Reply("done");

        Conversation result = await Watched(Handoff("billing", "Bills.", Model(_model))).RunAsync("go", _options);

        await AssertEachAppliedOnce(result, requests: 2, calls: 1);
    }

    [Fact]
    public async Task A_sub_agent_applies_its_callers_middleware_once_and_its_observer_sees_its_own_events()
    {
        _model.Call("agent", """{"prompt":"dig"}""").Call("pay").Reply("found").Reply("done");

        Conversation result = await Watched(Watched(_probe.Tool("pay")).AsTool("agent", "Helps.")).RunAsync("go", _options);

        await AssertEachAppliedOnce(result, requests: 4, calls: 2);
        Assert.Contains(_events, e => e is ToolStarted { Call.Name: "pay" });
        Assert.Contains(_events, e => e is AgentEvent { Inner: ToolStarted });
    }

    [Fact]
    public async Task A_step_that_a_lambda_runs_applies_the_enclosing_middleware_once()
    {
        _model.Reply("aside");
        Step lambda = Step.From(async (conversation, run) => await run.RunAsync(Watched(), conversation));

        Conversation result = await Scope(WatchedOptions(), lambda).RunAsync("go", _options);

        await AssertEachAppliedOnce(result, requests: 1, calls: 0);
    }

    [Fact]
    public async Task A_cap_and_a_budget_count_a_request_once_wherever_they_are_listed()
    {
        _model.Reply("done");

        Conversation result = await Watched().RunAsync("go", _options with { ModelMiddleware = [_caps.AsMiddleware(), _budget.AsMiddleware()] });

        await AssertEachAppliedOnce(result, requests: 1, calls: 0);
    }

    [Theory]
    [InlineData(100, 2)]
    [InlineData(2, 100)]
    public async Task Copies_of_a_budget_charge_once_and_the_tighter_limit_holds(int triage, int billing)
    {
        _model.Call("billing").Otherwise(ScriptedReply.Call("pay"));
        Step Desk(int daily, Tool tool) => Scope(new() { Tools = [tool], ModelMiddleware = [(_budget with { Daily = daily }).AsMiddleware()] }, Model(_model));

        await Assert.ThrowsAsync<BudgetExceededException>(() => Desk(triage, Handoff("billing", "Bills.", Desk(billing, _probe.Tool("pay")))).RunAsync("go", _options));

        Assert.Equal((2, 2m), (_model.Requests.Count, await _budget.GetSpentAsync("ann", BudgetPeriod.Day)));
    }

    [Fact]
    public async Task An_inner_cap_and_budget_count_each_request_that_middleware_before_them_makes()
    {
        _model.Otherwise("done");
        ModelMiddleware bestOfThree = async (next, request, token) =>
        {
            await next.GenerateAsync(request, token);
            await next.GenerateAsync(request, token);
            return await next.GenerateAsync(request, token);
        };

        await Scope(new() { ModelMiddleware = [_caps.AsMiddleware(), _budget.AsMiddleware(), bestOfThree] }, Watched()).RunAsync("go", _options);

        Assert.Equal(3, await _budget.GetSpentAsync("ann", BudgetPeriod.Day));
    }

    [Fact]
    public async Task A_cap_and_a_budget_inside_the_users_own_middleware_count_once_too()
    {
        _model.Reply("done");
        ModelMiddleware Wrapped(ModelMiddleware inner) => (next, request, token) => inner(next, request, token);

        Conversation result = await Watched().RunAsync("go", _options with { ModelMiddleware = [Wrapped(_caps.AsMiddleware()), Wrapped(_budget.AsMiddleware())] });

        await AssertEachAppliedOnce(result, requests: 1, calls: 0);
    }

    [Fact]
    public async Task One_budget_charges_both_a_user_and_the_team_that_middleware_puts_in_their_place()
    {
        _model.Reply("done");
        ModelMiddleware asTeam = (next, request, token) => next.GenerateAsync(request with { UserId = "team" }, token);

        await Watched().RunAsync("go", _options with { ModelMiddleware = [_budget.AsMiddleware(), asTeam] });

        Assert.Equal((1m, 1m), (await _budget.GetSpentAsync("ann", BudgetPeriod.Day), await _budget.GetSpentAsync("team", BudgetPeriod.Day)));
    }

    [Fact]
    public async Task A_request_that_is_sent_again_later_is_charged_again()
    {
        _model.Otherwise("done");
        await Watched().RunAsync("go", _options);

        await _budget.AsMiddleware()(_model, _model.Requests[0], default);

        Assert.Equal(2, await _budget.GetSpentAsync("ann", BudgetPeriod.Day));
    }

    [Fact]
    public async Task Middleware_that_a_sub_agent_lists_again_still_follows_what_it_lists_before_it()
    {
        _model.Call("agent", """{"prompt":"dig"}""").Call("wipe").Otherwise("done");
        ToolMiddleware asGuest = (invocation, token) => invocation.ProceedAsync(invocation.Context with { UserId = "guest" }, token);
        ToolMiddleware keepsGuestsOut = (invocation, token) => invocation.Context.UserId == "guest" ? new(ToolResult.FromError("No.")) : invocation.ProceedAsync(token);
        Step agent = Scope(new() { Tools = [_probe.Tool("wipe")], ToolMiddleware = [asGuest, keepsGuestsOut] }, Model(_model));

        await Scope(new() { Tools = [agent.AsTool("agent", "Helps.")], ToolMiddleware = [keepsGuestsOut] }, Model(_model)).RunAsync("go", _options);

        Assert.Equal("No.", _model.Requests[2].ToolResults.Single().Text);
    }

    [Fact]
    public async Task Budgets_with_different_names_each_count()
    {
        _model.Reply("done");
        Budget team = _budget with { Name = "team" };

        await Watched().RunAsync("go", _options with { ModelMiddleware = [team.AsMiddleware()] });

        Assert.Equal((1m, 1m), (await team.GetSpentAsync("ann", BudgetPeriod.Day), await _budget.GetSpentAsync("ann", BudgetPeriod.Day)));
    }

    [Fact]
    public async Task Middleware_that_one_workflow_lists_twice_runs_twice()
    {
        _model.Reply("done");

        await Scope(new() { ModelMiddleware = [CountRequest] }, Watched()).RunAsync("go", _options);

        Assert.Equal(2, _requestsSeen);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_retry_does_not_give_the_desks_more_handoffs(bool pauses)
    {
        Step desk = null;
        desk = Scope(new() { Tools = [Handoff("next", "The next desk.", () => desk)], RequiresApproval = pauses }, Model(_model));
        _model.Otherwise(request => _model.Requests.Count is 4 or 6 ? ScriptedReply.Failure(ProviderErrorKind.Unavailable)
            : request.ToolResults is [{ IsError: true }] ? "I will do it." : ScriptedReply.Call("next"));
        Step step = Retry(desk, new() { Delay = TimeSpan.Zero });
        var options = new RunOptions { OnEvent = _events.Add };

        Conversation result = await step.RunAsync("go", options);
        while (result.StopReason == StopReason.Paused)
        {
            result = await step.ResumeAsync(result.Reloaded(), result.ApproveAll(), options);
        }

        Assert.Equal((5, 5, "I will do it."), (_events.OfType<HandedOff>().Count(), result.HandoffPath.Count, result.Text));
    }

    [Fact]
    public async Task Desks_that_go_round_through_a_lambda_stop_after_five_handoffs()
    {
        Step desk = null;
        desk = Watched(Handoff("next", "The next desk.", Step.From(async (conversation, run) => await run.RunAsync(desk, conversation))));
        _model.Otherwise(request => request.ToolResults is [{ IsError: true }] ? "I will do it." : ScriptedReply.Call("next"));

        await desk.RunAsync("go", _options);

        Assert.Equal(5, _events.OfType<HandedOff>().Count());
    }

    [Fact]
    public async Task Each_call_of_a_sub_agent_has_handoffs_of_its_own()
    {
        var helper = new ScriptedModel().Otherwise(request => request.Tools.Count > 0 ? ScriptedReply.Call("desk") : "served");
        Tool agent = Scope(new() { Tools = [Handoff("desk", "A desk.", Model(helper))] }, Model(helper)).AsTool("agent", "Helps.");
        _model.Calls([.. Enumerable.Repeat(("agent", """{"prompt":"go"}"""), 7)]).Reply("done");

        Conversation result = await Scope(new() { Tools = [agent] }, Model(_model)).RunAsync("go");

        Assert.Equal(Enumerable.Repeat("served", 7), result.Results().Select(part => part.Text));
    }

    private async Task AssertEachAppliedOnce(Conversation result, int requests, int calls)
    {
        Assert.Equal((requests, calls), (_requestsSeen, _callsSeen));
        Assert.Equal((requests, requests), (result.Usage.Cost, await _budget.GetSpentAsync("ann", BudgetPeriod.Day)));
        Assert.Equal(requests, _events.OfType<UsageReported>().Count());
        Assert.Distinct(_events);
    }

    private ScopeOptions WatchedOptions() => new()
    {
        ModelMiddleware = [CountRequest, _caps.AsMiddleware(), _budget.AsMiddleware()],
        ToolMiddleware = [CountCall],
        OnEvent = _events.Add,
    };

    private Step Watched(params Tool[] tools) => Scope(WatchedOptions() with { Tools = tools }, Model(_model));

    private ValueTask<ModelReply> CountRequest(IChatModel next, ModelRequest request, CancellationToken token)
    {
        _requestsSeen++;
        return next.GenerateAsync(request, token);
    }

    private ValueTask<ToolResult> CountCall(ToolInvocation invocation, CancellationToken token)
    {
        _callsSeen++;
        return invocation.ProceedAsync(token);
    }
}
