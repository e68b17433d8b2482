using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

public class AgentTests
{
    private const string Task1 = """{"prompt":"dig"}""";

    private readonly Probe _probe = new();
    private readonly ScriptedModel _boss = new() { Usage = new() { InputTokens = 100 } };
    private readonly ScriptedModel _helper = new() { Usage = new() { InputTokens = 1 } };

    [Fact]
    public async Task A_sub_agent_starts_afresh_and_its_usage_and_events_roll_up()
    {
        _boss.Call("helper", Task1).Reply("done");
        _helper.Call("a").Reply("found");

        List<RunEvent> events = await Boss(Helper(_probe.Tool("a"))).StreamAsync("go").ToListAsync();

        Conversation result = ((RunCompleted)events[^1]).Conversation;
        Assert.Equal(["go", "", "found", "done"], result.History.Texts());
        Assert.Equal(202, result.Usage.InputTokens);
        Assert.Equal(("dig", null, "a"), (_helper.Requests[0].Messages.Single().Text, _helper.Requests[0].Instructions, _helper.Requests[0].Tools.Single().Name));
        Assert.Equal("done", string.Concat(events.OfType<TextDelta>().Select(delta => delta.Text)));
        Assert.Equal("found", string.Concat(events.OfType<AgentEvent>().Select(e => (e.Inner as TextDelta)?.Text)));
    }

    [Fact]
    public async Task A_pause_inside_a_sub_agent_resumes_inside_it()
    {
        _boss.Call("helper", Task1).Reply("done");
        _helper.Call("a").Call("pay").Reply("paid");
        Step Build() => Scope(new() { RequiresApprovalFor = tool => tool.Name == "pay" }, Boss(Helper(_probe.Tool("a"), _probe.Tool("pay"))));

        Conversation paused = await Build().RunAsync("go");
        Assert.Equal("pay", paused.Pending.Single().Call.Name);
        Conversation result = await Build().ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal(["a{}", "pay{}"], _probe.Runs);
        Assert.Equal(["go", "", "paid", "done"], result.History.Texts());
    }

    [Fact]
    public async Task A_sub_agent_that_is_retried_as_it_resumes_keeps_its_decision_whatever_its_caller_has_done()
    {
        _boss.Calls(("helper", Task1), ("send", "{}")).Reply("done");
        _helper.Calls(("a", "{}"), ("pay", "{}")).Reply("paid");
        var source = new LateSource { Tool = _probe.Tool("pay").WithApproval() };
        Step helper = Retry(Scope(new() { Tools = [_probe.Tool("a"), source] }, Model(_helper)), new() { Delay = TimeSpan.Zero });
        Step step = Scope(new() { Tools = [_probe.Tool("send").WithApproval()] }, Boss(helper.AsTool("helper", "Helps.")));

        Conversation paused = await step.RunAsync("go");
        source.Failures = 1;
        await step.ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal(["a{}", "pay{}", "send{}"], _probe.Runs);
    }

    [Fact]
    public async Task An_agent_that_calls_itself_stops_at_the_depth_cap()
    {
        var source = new LateSource();
        Step self = Scope(new() { Tools = [source] }, Model(_helper));
        source.Tool = self.AsTool("helper", "Itself.");
        _helper.When(_ => true, ScriptedReply.Call("helper", Task1), ScriptedReply.From(request => request.ToolResults[0].Text));

        Conversation result = await self.RunAsync("go", new() { MaxAgentDepth = 2 });

        Assert.Contains("only 2 deep", result.Text);
        Assert.Equal(6, _helper.Requests.Count);
    }

    [Fact]
    public async Task Called_directly_a_sub_agent_runs_alone_and_never_approves_itself()
    {
        _helper.Reply("found").Call("pay");
        Tool helper = Helper(_probe.Tool("pay").WithApproval());
        byte[] task = System.Text.Encoding.UTF8.GetBytes(Task1);

        Assert.Equal("found", (await helper.InvokeAsync(task)).Text);
        Assert.Contains("needs a decision", (await helper.InvokeAsync(task)).Text);
        Assert.Contains("prompt", (await helper.InvokeAsync("{}"u8.ToArray())).Text);
        Assert.Empty(_probe.Runs);
    }

    [Fact]
    public async Task A_handoff_continues_with_the_targets_instructions_and_resumes_there()
    {
        _boss.Call("billing");
        _helper.Call("pay").Reply("paid");
        Step Build() => Boss(Handoff("billing", "Bills.", Scope(new() { Instructions = "Bill.", Tools = [_probe.Tool("pay").WithApproval()] }, Model(_helper))));

        Conversation paused = await Build().RunAsync("go");
        Conversation result = await Build().ResumeAsync(paused.Reloaded(), paused.ApproveAll());

        Assert.Equal(("Bill.", "pay", "go"), (_helper.Requests[0].Instructions, _helper.Requests[0].Tools.Single().Name, _helper.Requests[0].Prompt));
        Assert.Equal(("paid", "billing"), (result.Text, result.HandoffPath.Single()));
        Assert.Single(_boss.Requests);
    }

    [Fact]
    public async Task Handoffs_stop_after_five_hops()
    {
        Step desk = null;
        desk = Boss(Handoff("next", "The next desk.", () => desk));
        _boss.Otherwise(request => request.ToolResults is [{ IsError: true }, ..] ? "I will do it." : ScriptedReply.Calls(("next", "{}"), ("next", "{}")));

        Conversation result = await desk.RunAsync("go");

        Assert.Equal(("I will do it.", 5), (result.Text, result.HandoffPath.Count));
    }

    private Tool Helper(params Tool[] tools) => Scope(new() { Tools = tools }, Model(_helper)).AsTool("helper", "Helps.");

    private Step Boss(Tool tool) => Scope(new() { Instructions = "Lead.", Tools = [tool] }, Model(_boss));

    private sealed class LateSource : IToolSource
    {
        public Tool Tool { get; set; }

        public int Failures { get; set; }

        public ValueTask<IReadOnlyList<Tool>> GetToolsAsync(CancellationToken cancellationToken = default) => Failures-- > 0 ? throw new IOException() : new([Tool]);
    }
}
