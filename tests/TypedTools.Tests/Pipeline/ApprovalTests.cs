using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

public class ApprovalTests
{
    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new() { Usage = new() { InputTokens = 10 } };

    [Fact]
    public async Task Only_the_guarded_call_asks_and_steps_before_the_pause_do_not_run_again()
    {
        int before = 0;
        _model.Calls(("free", "{}"), ("pay", """{"sum":5}""")).Reply("done");
        Step Build() => Compose(Tap(_ => before++), When(_ => before == 1, Assistant()));

        Conversation paused = await Build().RunAsync("go");
        Assert.Equal((StopReason.Paused, "pay"), (paused.StopReason, paused.Pending.Single().Call.Name));
        Assert.Equal(["free{}"], _probe.Runs);
        before = 7;
        Conversation result = await Build().ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal(["free{}", """pay{"sum":5}"""], _probe.Runs);
        Assert.Equal(("done", 7, 20), (result.Text, before, result.Usage.InputTokens));
        Assert.Empty(result.Pending);
        result.History.AssertSound();
    }

    [Fact]
    public async Task A_rejections_reason_reaches_the_model_and_does_not_spend_the_limit()
    {
        _model.Call("pay").Call("pay").Reply("done");
        Step step = Scope(new() { Tools = [_probe.Tool("pay").WithApproval().WithMaxCalls(1)] }, Model(_model));

        Conversation first = await step.RunAsync("go");
        Conversation second = await step.ResumeAsync(first.Reloaded(), [Decision.Reject(first.Pending[0].Id, "Too old.")]);

        Assert.Contains("Too old.", _model.Requests[1].ToolResults.Single().Text);
        Assert.Empty(_probe.Runs);
        Assert.Single(second.Pending);
    }

    [Fact]
    public async Task Nobody_is_asked_about_bad_arguments_or_a_spent_limit_and_the_limit_outlasts_a_pause()
    {
        _model.Calls(("pay", "{"), ("pay", "{}"), ("pay", "{}")).Call("pay").Reply("done");
        Step step = Scope(new() { Tools = [_probe.Tool("pay").WithApproval().WithMaxCalls(1)] }, Model(_model));

        Conversation paused = await step.RunAsync("go");
        Conversation result = await step.ResumeAsync(paused.Reloaded(), [Decision.Approve(paused.Pending.Single().Id)]);

        Assert.Equal([true, false, true, true], result.Results().Select(part => part.IsError));
    }

    [Fact]
    public async Task Decisions_may_come_one_at_a_time_in_any_order_and_calls_still_run_in_theirs()
    {
        _model.Calls(("pay", """{"n":1}"""), ("pay", """{"n":2}"""), ("free", "{}")).Reply("done");
        Conversation paused = await Assistant().RunAsync("go");

        Conversation half = await Assistant().ResumeAsync(paused.Reloaded(), [Decision.Approve(paused.Pending[1].Id)]);
        Assert.Equal(paused.Pending[0].Id, half.Pending.Single().Id);
        Assert.Empty(_probe.Runs);
        await Assistant().ResumeAsync(half.Reloaded(), half.ApproveAll());

        Assert.Equal(["""pay{"n":1}""", """pay{"n":2}""", "free{}"], _probe.Runs);
    }

    [Fact]
    public async Task A_callback_decides_in_place_and_an_approved_call_is_not_retried()
    {
        _model.Call("pay").Reply("done");
        Step step = Scope(new() { Tools = [_probe.Tool("pay", (_, _) => throw new IOException()).WithApproval()], ToolRetries = 3 }, Model(_model));

        Conversation result = await step.RunAsync("go", new() { Approver = (pending, _) => new(Decision.Approve(pending.Id)) });

        Assert.Equal("done", result.Text);
        Assert.Single(_probe.Runs);
    }

    [Theory]
    [InlineData("""{"sum":5}""", StopReason.Completed)]
    [InlineData("""{"sum":500}""", StopReason.Paused)]
    [InlineData("""{"other":1}""", StopReason.Paused)]
    public async Task A_predicate_asks_when_it_matches_or_cannot_tell(string arguments, StopReason expected)
    {
        _model.Call("pay", arguments).Reply("done");
        Tool pay = _probe.Tool("pay").WithApproval(given => given.GetProperty("sum").GetInt32() > 100);

        Assert.Equal(expected, (await Scope(new() { Tools = [pay] }, Model(_model)).RunAsync("go")).StopReason);
    }

    [Theory]
    [InlineData("scope")]
    [InlineData("filter")]
    [InlineData("tool")]
    public async Task An_outer_rule_holds_in_a_scope_that_inherits_nothing(string rule)
    {
        Tool pay = _probe.Tool("pay");
        ScopeOptions outer = rule switch
        {
            "scope" => new() { RequiresApproval = true },
            "filter" => new() { RequiresApprovalFor = tool => tool.Name == "send" },
            _ => new() { Tools = [pay.WithApproval()] },
        };
        _model.Call("send");

        Conversation result = await Scope(outer, Scope(new() { Inherit = Inherit.Nothing, Instructions = "Pay.", Tools = [pay.WithName("send")] }, Model(_model))).RunAsync("go");

        Assert.Equal(StopReason.Paused, result.StopReason);
        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task An_outer_guard_holds_for_another_copy_of_the_tool()
    {
        Step inner = Scope(new() { Inherit = Inherit.Conversation, Tools = [_probe.Tool("pay")] }, Model(_model.Call("pay")));

        Assert.Single((await Scope(new() { Tools = [_probe.Tool("pay").WithApproval()] }, inner).RunAsync("go")).Pending);
    }

    [Fact]
    public async Task A_client_tool_pauses_for_its_result()
    {
        _model.Call("form").Reply("done");
        Step step = Scope(new() { Tools = [Probe.Client("form")] }, Model(_model));

        Conversation paused = await step.RunAsync("go");
        await Assert.ThrowsAsync<ResumeException>(() => step.ResumeAsync(paused, paused.ApproveAll()));
        Conversation result = await step.ResumeAsync(paused.Reloaded(), [Decision.Result(paused.Pending[0].Id, ToolResult.FromText("filled"))]);

        Assert.Equal((PendingKind.Result, "filled"), (paused.Pending[0].Kind, result.Results().Single().Text));
    }

    [Fact]
    public async Task A_resume_that_does_not_fit_is_a_clear_error_and_runs_nothing()
    {
        _model.Call("pay", """{"sum":5}""").Reply("done");
        Conversation paused = await Assistant().RunAsync("go");
        string id = paused.Pending[0].Id;
        async Task<string> Refusal(Step step, Conversation from, params Decision[] decisions) => (await Assert.ThrowsAsync<ResumeException>(() => step.ResumeAsync(from, decisions))).Message;
        string json = paused.ToJson();
        int at = json.IndexOf(":5}", StringComparison.Ordinal);

        Assert.Contains("'nope'", await Refusal(Assistant(), paused, Decision.Approve(id), Decision.Approve("nope")));
        Assert.Contains("more than one", await Refusal(Assistant(), paused, Decision.Approve(id), Decision.Reject(id)));
        Assert.Contains("Decision.Approve", await Refusal(Assistant(), paused, Decision.Result(id, ToolResult.FromText("forged"))));
        Assert.Contains("shape scope(model)", await Refusal(Compose(Assistant(), Assistant()), paused, Decision.Approve(id)));
        Assert.Contains("no such tool", await Refusal(Scope(new(), Model(_model)), paused, Decision.Approve(id)));
        Assert.Contains("was changed", await Refusal(Assistant(), Conversation.FromJson(json[..at] + ":9}" + json[(at + 3)..]), Decision.Approve(id)));
        Assert.Contains("not paused", await Refusal(Assistant(), new Conversation()));
        Assert.Empty(_probe.Runs);

        Conversation done = await Assistant().ResumeAsync(paused, [Decision.Approve(id), Decision.Approve(id)]);
        Assert.Contains("decided already", await Refusal(Assistant(), done, Decision.Approve(id)));
        Assert.Single(_probe.Runs);
    }

    [Fact]
    public async Task A_new_message_gives_a_pause_up_and_keeps_the_results_that_were_in()
    {
        _model.Calls(("free", "{}"), ("pay", "{}")).Reply("fine");
        Conversation paused = await Assistant().RunAsync("go");

        Conversation result = await Assistant().RunAsync(paused.Append(Message.User("never mind")));

        Assert.Equal(["free ok", PendingCall.GivenUp], result.Results().Select(part => part.Text));
    }

    [Fact]
    public async Task A_failure_after_a_resume_does_not_lose_the_approved_calls_result()
    {
        _model.Call("pay").Fail(ProviderErrorKind.Unavailable);
        Conversation paused = await Assistant().RunAsync("go");

        Conversation recovered = Conversation.Recover(await Assert.ThrowsAsync<ProviderException>(() => Assistant().ResumeAsync(paused, paused.ApproveAll())));

        Assert.Equal(["go", "", "pay ok"], recovered.History.Texts());
        Assert.Empty(recovered.Pending);
    }

    [Fact]
    public async Task A_recovered_run_is_still_paused_only_if_nothing_was_decided()
    {
        _model.Call("pay").Fail(ProviderErrorKind.Unavailable);
        Step step = Scope(new() { Silent = true }, Assistant());
        Conversation paused = await step.RunAsync("go");

        Exception early = await Record.ExceptionAsync(() => step.ResumeAsync(paused, paused.ApproveAll(), null, new CancellationToken(canceled: true)));
        Exception late = await Record.ExceptionAsync(() => step.ResumeAsync(paused, paused.ApproveAll()));

        Assert.Equal((StopReason.Paused, StopReason.None), (Conversation.Recover(early).StopReason, Conversation.Recover(late).StopReason));
    }

    private Step Assistant() => Scope(new() { Tools = [_probe.Tool("free"), _probe.Tool("pay").WithApproval()] }, Model(_model));
}
