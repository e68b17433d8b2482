using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Guards;

public class PauseTests
{
    private const string Dig = """{"prompt":"dig"}""";

    private readonly Probe _probe = new();
    private readonly Bank _bank = new();
    private readonly ScriptedModel _model = new ScriptedModel().Otherwise("done");
    private readonly ScriptedModel _helper = new ScriptedModel().Otherwise("helped");
    private readonly ChatThread _thread = new("t", new MemoryThreadStore());

    private Tool Pay => _probe.Tool("pay").WithApproval();

    [Theory]
    [InlineData("stricter", "upTo")]
    [InlineData("stricter and guarded", "upTo")]
    [InlineData("throws", "'note' failed")]
    [InlineData("gone", "is gone")]
    public async Task A_held_back_call_whose_tool_has_changed_fails_alone(string change, string error)
    {
        _model.Calls(("pay", "{}"), ("note", """{"value":{"prompt":"x"}}"""), ("last", "{}"));
        Tool changed = change switch
        {
            "stricter" => _bank.CountTool.WithName("note"),
            "stricter and guarded" => _bank.CountTool.WithName("note").WithApproval(),
            "throws" => _bank.CrashTool.WithName("note").WithApproval(),
            _ => _probe.Tool("other"),
        };

        Conversation paused = await _thread.SendAsync("go", Agent(Pay, _probe.Tool("note"), _probe.Tool("last")));
        Conversation result = await _thread.ResumeAsync(paused.ApproveAll(), Agent(Pay, changed, _probe.Tool("last")));

        Assert.Equal(["pay{}", "last{}"], _probe.Runs);
        Assert.Contains(error, result.Results()[1].Text);
        Assert.Equal("done", result.Text);
    }

    [Fact]
    public async Task A_held_back_call_whose_tool_has_gained_a_guard_asks_even_if_it_cannot_be_written_back()
    {
        _model.Calls(("pay", "{}"), ("wire", """{"to":"NO93"}"""));

        Conversation paused = await _thread.SendAsync("go", Agent(Pay, _bank.WireTool));
        Conversation again = await _thread.ResumeAsync(paused.ApproveAll(), Agent(Pay, _bank.WireTool.WithApproval()));

        Assert.Equal(["pay{}"], _probe.Runs);
        Assert.Equal("wire", again.Pending.Single().Call.Name);
    }

    [Fact]
    public async Task An_approver_that_throws_on_a_resume_leaves_the_pause_as_it_was()
    {
        _model.Calls(("pay", """{"n":1}"""), ("pay", """{"n":2}"""));
        Conversation paused = await _thread.SendAsync("go", Agent(Pay));

        var failure = await Assert.ThrowsAsync<GlitchException>(
            () => _thread.ResumeAsync(paused.ApproveAll()[..1], Agent(Pay), new() { Approver = (_, _) => throw new GlitchException() }));

        Assert.Equal(paused.ToJson(), Conversation.Recover(failure).ToJson());
        Assert.Empty(_probe.Runs);
        await _thread.ResumeAsync(paused.ApproveAll(), Agent(Pay));
        Assert.Equal(2, _probe.Runs.Length);
    }

    [Fact]
    public async Task Binding_that_throws_on_a_resume_does_not_use_the_approval_up()
    {
        _model.Call("agent");
        Step Build(Func<Deployment, string> prompt) => Agent(Model(_helper).AsTool("agent", "Helps.", prompt).WithApproval());
        Conversation paused = await _thread.SendAsync("go", Build(_ => "deploy"));

        await Assert.ThrowsAsync<GlitchException>(() => _thread.ResumeAsync(paused.ApproveAll(), Build(_ => throw new GlitchException())));
        Conversation result = await _thread.ResumeAsync(paused.ApproveAll(), Build(_ => "deploy"));

        Assert.Equal("helped", result.Results().Single().Text);
    }

    [Fact]
    public async Task A_changed_call_fails_in_its_turn_so_an_observer_that_throws_at_it_costs_no_approval()
    {
        _model.Calls(("pay", "{}"), ("note", "{}"));
        Conversation paused = await _thread.SendAsync("go", Agent(Pay, _probe.Tool("note")));
        var options = new RunOptions { OnEvent = e => _ = e is ToolFailed ? throw new GlitchException() : 0 };

        await Assert.ThrowsAsync<GlitchException>(() => _thread.ResumeAsync(paused.ApproveAll(), Agent(Pay), options));

        Assert.Equal(["pay{}"], _probe.Runs);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task A_sub_agent_that_fails_as_it_resumes_leaves_the_pause_as_it_was(bool withToolException, bool isCaught)
    {
        Exception cause = withToolException ? new ToolException("Down.") : new GlitchException();
        ToolMiddleware catchAll = async (invocation, token) =>
        {
            try
            {
                return await invocation.ProceedAsync(token);
            }
            catch (GlitchException) when (isCaught)
            {
                return ToolResult.FromError("Caught.");
            }
        };
        _model.Call("agent", Dig);
        _helper.Call("pay");
        var source = new FlakySource(Pay);
        Step step = Agent(Helper(source));
        Conversation paused = await _thread.SendAsync("go", step);

        source.IsDown = () => throw cause;
        Assert.Same(cause, await Record.ExceptionAsync(() => _thread.ResumeAsync(paused.ApproveAll(), step, new() { ToolMiddleware = [catchAll] })));
        source.IsDown = () => false;
        Conversation result = await _thread.ResumeAsync(paused.ApproveAll(), step);

        Assert.Equal(["pay{}"], _probe.Runs);
        Assert.Equal("helped", result.Results().Single().Text);
    }

    [Theory]
    [InlineData(false, typeof(GlitchException))]
    [InlineData(true, typeof(ResumeException))]
    public async Task A_sub_agent_that_fails_after_another_call_went_on_stays_paused(bool toolIsGone, Type cause)
    {
        _model.Calls(("send", "{}"), ("agent", Dig));
        _helper.Call("pay");
        Step Build(IToolSource tools) => Scope(new() { Parallel = true }, Agent(_probe.Tool("send").WithApproval(), Helper(tools)));
        Conversation paused = await _thread.SendAsync("go", Build(Pay));
        List<RunEvent> events = [];

        Step broken = Build(new FlakySource { IsDown = () => !toolIsGone });
        Conversation again = await _thread.ResumeAsync(paused.ApproveAll(), broken, new() { OnEvent = events.Add });

        Assert.Equal(paused.Pending[1].Id, again.Pending.Single().Id);
        Assert.IsType(cause, events.OfType<ToolRetried>().Single().Exception);
        await _thread.ResumeAsync(again.ApproveAll(), Build(Pay));
        Assert.Equal(["send{}", "pay{}"], _probe.Runs);
    }

    [Fact]
    public async Task A_typed_sub_agent_resumes_without_wording_its_prompt_again()
    {
        _model.Call("agent");
        _helper.Call("pay");
        Step Build(Func<Deployment, string> prompt) => Agent(Scope(new() { Tools = [Pay] }, Model(_helper)).AsTool("agent", "Helps.", prompt));
        Conversation paused = await _thread.SendAsync("go", Build(_ => "deploy"));

        await _thread.ResumeAsync(paused.ApproveAll(), Build(_ => throw new GlitchException()));

        Assert.Equal(["pay{}"], _probe.Runs);
    }

    [Theory]
    [InlineData("trim")]
    [InlineData("replace")]
    [InlineData("append to request")]
    public async Task Changing_the_history_of_a_pause_closes_its_calls_as_not_run(string change)
    {
        _model.Calls(("free", "{}"), ("pay", "{}"), ("free", "{}"));
        Step step = Agent(_probe.Tool("free"), Pay);
        Conversation paused = await step.RunAsync(new Conversation(Message.User("hi"), Message.Assistant("hello"), Message.User("go")));

        Conversation changed = change switch
        {
            "trim" => paused.Reloaded().Trim(3),
            "replace" => paused.WithHistory(paused.History.Skip(2)),
            _ => paused.AppendToLastRequest("please"),
        };
        Conversation result = await step.RunAsync(changed.Reloaded());

        changed.History.AssertSound();
        Assert.Equal(["free ok", "The call was not run.", "The call was not run."], result.Results().Select(part => part.Text));
    }

    [Fact]
    public async Task Trimming_a_pause_counts_the_results_that_close_it_and_does_not_say_that_a_sub_agent_never_ran()
    {
        _model.Call("agent", Dig);
        _helper.Call("pay");
        Message[] earlier = [Message.User("a"), Message.Assistant("b"), Message.User("c"), Message.Assistant("d")];
        Conversation paused = await Agent(Helper(Pay)).RunAsync(new Conversation([.. earlier, Message.User("go")]));

        Assert.Equal(["go", "", PendingCall.GivenUp], paused.Trim(4).History.Texts());
        Assert.Same(paused, paused.Trim(6));
    }

    [Fact]
    public async Task A_result_that_the_application_gives_a_paused_call_is_kept()
    {
        _model.Call("pay", id: "1");
        Conversation paused = await Agent(Pay).RunAsync("go");

        Conversation answered = paused.WithHistory([.. paused.History, Message.Tool(new ToolResultPart("1", "pay", ["by hand"]))]);

        Assert.Equal("by hand", answered.Results().Single().Text);
    }

    private Tool Helper(IToolSource tools) => Scope(new() { Tools = [tools] }, Model(_helper)).AsTool("agent", "Helps.");

    private Step Agent(params Tool[] tools) => Scope(new() { Tools = tools }, Model(_model));
}
