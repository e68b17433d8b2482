using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Guards;

public class OfferTests
{
    private static readonly ModelMiddleware HideWipe = Offering(tools => tools.Where(tool => tool.Name != "wipe"));

    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new ScriptedModel().Otherwise("done");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_tool_that_middleware_hid_does_not_run(bool streamed)
    {
        _model.Calls(("wipe", "{}"), ("read", "{}"));

        Conversation result = streamed
            ? ((RunCompleted)await Agent(HideWipe).StreamAsync("go").LastAsync()).Conversation
            : await Agent(HideWipe).RunAsync("go");

        Assert.Equal(["read{}"], _probe.Runs);
        Assert.Equal("There is no tool named 'wipe'. The tools are: read.", result.Results()[0].Text);
    }

    [Fact]
    public async Task Nothing_runs_when_middleware_forbids_calls()
    {
        _model.Call("wipe");

        await Agent((next, request, token) => next.GenerateAsync(request with { Settings = new() { ToolChoice = ToolChoice.None } }, token)).RunAsync("go");

        Assert.Empty(_probe.Runs);
    }

    [Theory]
    [InlineData("wipe", "1")]
    [InlineData("wipe", "another id")]
    [InlineData("WIPE", "1")]
    [InlineData("WIPE", "another id")]
    public async Task Middleware_that_copies_or_mends_a_call_unhides_nothing(string sentName, string id)
    {
        _model.Call(sentName, id: "1");

        await Agent(Rewriting(call => new ToolCall(id, call.Name.ToLowerInvariant(), call.Arguments)), HideWipe).RunAsync("go");

        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task Middleware_may_mend_a_name_or_map_names_there_and_back()
    {
        _model.Call("READ").Reply("done").Call("x_wipe");

        await Agent(Rewriting(call => new ToolCall(call.Id, call.Name.ToLowerInvariant(), call.Arguments))).RunAsync("go");
        await Agent(
            Rewriting(call => new ToolCall(call.Id, call.Name[2..], call.Arguments)),
            Offering(tools => tools.Select(tool => tool.WithName("x_" + tool.Name)))).RunAsync("go");

        Assert.Equal(["read{}", "wipe{}"], _probe.Runs);
    }

    [Theory]
    [InlineData("1", false)]
    [InlineData("2", true)]
    public async Task What_is_hidden_or_guarded_under_a_mapped_name_stays_so(string secondId, bool newIds)
    {
        _model.Calls(("x_wipe", "{}", "1"), ("x_read", "{}", secondId), ("x_read", "{}", "3"));

        Conversation paused = await Agent(
            Rewriting(call => new ToolCall(newIds ? "new" : call.Id, call.Name[2..], call.Arguments)),
            Offering(tools => tools.Select(tool => tool.WithName("x_" + tool.Name))),
            Offering(tools => tools.Where(tool => tool.Name != "x_wipe").Select(tool => tool.WithApproval().WithMaxCalls(1)))).RunAsync("go");

        Assert.Empty(_probe.Runs);
        Assert.Equal("read", paused.Pending.Single().Call.Name);
    }

    [Fact]
    public async Task Middleware_that_offers_only_read_only_tools_keeps_the_search_for_lazy_ones()
    {
        _model.Call("find_tools", """{"query":"read wipe"}""").Calls(("read", "{}"), ("wipe", "{}"));
        Tool[] lazy = [_probe.Tool("read").WithHints(new() { ReadOnly = true }).AsLazy(), _probe.Tool("wipe").AsLazy()];

        await Scope(new() { Tools = lazy, ModelMiddleware = [Offering(tools => tools.Where(tool => tool.Hints.ReadOnly == true))] }, Model(_model)).RunAsync("go");

        Assert.Equal(["read{}"], _probe.Runs);
    }

    [Theory]
    [InlineData("read", 1)]
    [InlineData("wipe", 0)]
    public async Task A_call_that_middleware_writes_is_judged_by_the_request_that_it_was_given(string name, int runs)
    {
        _model.Reply(name);
        ModelMiddleware callsFromText = async (next, request, token) =>
        {
            ModelReply reply = await next.GenerateAsync(request with { Tools = [] }, token);
            return request.Round > 0 ? reply : reply with { Message = Message.Assistant(new ToolCall("1", reply.Message.Text, "{}"u8.ToArray())) };
        };

        await Agent(HideWipe, callsFromText).RunAsync("go");

        Assert.Equal(runs, _probe.Runs.Length);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public async Task Of_several_requests_the_one_whose_reply_is_used_counts(bool usesFirst, int runs)
    {
        _model.Call("wipe", id: "1").Call("wipe", id: "1");
        ModelMiddleware asksTwice = async (next, request, token) =>
        {
            ModelReply hidden = await HideWipe(next, request, token);
            ModelReply whole = await next.GenerateAsync(request, token);
            return usesFirst ? hidden : whole;
        };

        await Agent(asksTwice).RunAsync("go");

        Assert.Equal(runs, _probe.Runs.Length);
    }

    [Fact]
    public async Task After_a_failover_the_request_of_the_model_that_answered_counts()
    {
        var first = new ScriptedModel("a/first").Otherwise(ScriptedReply.Failure(ProviderErrorKind.Unavailable));
        ModelMiddleware hidesFromFallback = (next, request, token) => next.Name == first.Name ? next.GenerateAsync(request, token) : HideWipe(next, request, token);

        await Scope(new() { Tools = [_probe.Tool("read"), _probe.Tool("wipe")], ModelMiddleware = [hidesFromFallback] }, Model(new FailoverModel(first, _model.Call("wipe")))).RunAsync("go");

        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task The_runs_middleware_hides_a_handoff_and_the_tools_of_a_sub_agent_too()
    {
        _model.Calls(("wipe", "{}"), ("agent", """{"prompt":"go"}""")).Call("wipe");
        Step step = Scope(new() { Tools = [Handoff("wipe", "A desk.", Agent()), Agent().AsTool("agent", "Helps.")] }, Model(_model));

        Conversation result = await step.RunAsync("go", new() { ModelMiddleware = [HideWipe] });

        Assert.Empty(result.HandoffPath);
        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task A_guard_and_a_limit_that_middleware_puts_on_a_tool_hold_across_a_pause()
    {
        _model.Calls(("wipe", "{}"), ("wipe", "{}"));
        Step step = Agent(Offering(tools => tools.Select(tool => tool.WithApproval().WithMaxCalls(1))));

        Conversation paused = await step.RunAsync("go");
        Assert.Empty(_probe.Runs);
        Conversation result = await step.ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal(["wipe{}"], _probe.Runs);
        Assert.Contains("limit of 1 call", result.Results()[1].Text);
    }

    [Fact]
    public async Task A_name_that_the_scope_lists_runs_the_scopes_tool_and_another_runs_what_middleware_added()
    {
        _model.Calls(("read", "{}"), ("wipe", "{}"), ("extra", "{}"));
        var others = new Probe();

        await Agent(Offering(_ => [Probe.Client("read"), others.Tool("wipe"), others.Tool("extra")])).RunAsync("go");

        Assert.Equal(["read{}", "wipe{}"], _probe.Runs);
        Assert.Equal(["extra{}"], others.Runs);
    }

    [Fact]
    public async Task A_tool_that_only_middleware_supplies_is_guarded_but_never_waits_through_a_pause()
    {
        _model.Calls(("extra", "{}"), ("read", "{}"), ("more", "{}"));
        var others = new Probe();
        List<Exception> causes = [];
        Step step = Scope(
            new() { RequiresApprovalFor = tool => tool.Name != "more", OnEvent = e => causes.Add((e as ToolFailed)?.Exception) },
            Agent(Offering(tools => [tools[0], others.Tool("more"), others.Tool("extra")])));

        Conversation paused = await step.RunAsync("go");
        await step.ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal(["read{}"], _probe.Runs);
        Assert.Empty(others.Runs);
        Assert.Equal(2, causes.Count(cause => cause?.Message.Contains("List it in a scope", StringComparison.Ordinal) == true));
    }

    private static ModelMiddleware Offering(Func<IReadOnlyList<Tool>, IEnumerable<Tool>> change) =>
        (next, request, token) => next.GenerateAsync(request with { Tools = [.. change(request.Tools)] }, token);

    private static ModelMiddleware Rewriting(Func<ToolCall, ToolCall> change) => async (next, request, token) =>
    {
        ModelReply reply = await next.GenerateAsync(request, token);
        return reply with { Message = Message.Assistant(reply.Message.Parts.Select(part => part is ToolCall call ? change(call) : part)) };
    };

    private Step Agent(params ModelMiddleware[] middleware) =>
        Scope(new() { Tools = [_probe.Tool("read"), _probe.Tool("wipe")], ModelMiddleware = middleware }, Model(_model));
}
