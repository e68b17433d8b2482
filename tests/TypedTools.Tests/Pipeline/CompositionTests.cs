using System.Threading.Channels;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

public class CompositionTests
{
    private static readonly RetryOptions AtOnce = new() { Delay = TimeSpan.Zero };

    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new() { Usage = new() { InputTokens = 10 } };

    [Fact]
    public async Task Tap_waits_for_every_kind_of_task()
    {
        Task<int> failed = Task.FromException<int>(new IOException());
        Step[] taps = [Tap(_ => failed), Tap(_ => new ValueTask(failed)), Tap(_ => new ValueTask<int>(failed)), Tap(async _ => await failed)];

        await Assert.AllAsync(taps, tap => Assert.ThrowsAsync<IOException>(() => tap.RunAsync("go")));
    }

    [Theory]
    [InlineData("yes", "then")]
    [InlineData("no", "else")]
    public async Task When_takes_one_branch(string prompt, string expected)
    {
        List<string> taken = [];

        await When(c => c.History[0].Text == "yes", Tap(_ => taken.Add("then")), Tap(async _ =>
        {
            await Task.Yield();
            taken.Add("else");
        })).RunAsync(prompt);

        Assert.Equal([expected], taken);
    }

    [Theory]
    [InlineData(Inherit.All, "go", "outer", "a b")]
    [InlineData(Inherit.Conversation, "go", "outer", "b")]
    [InlineData(Inherit.Tools, "asked: go", null, "a b")]
    [InlineData(Inherit.Nothing, "asked: go", null, "b")]
    public async Task A_scope_inherits_what_it_chooses_and_the_parents_history_survives(Inherit inherit, string seen, string? instructions, string tools)
    {
        _model.Reply("inner");
        ScopeOptions inner = new() { Inherit = inherit, Tools = [_probe.Tool("b")], Prompt = seen == "go" ? null : c => "asked: " + c.History[0].Text };

        Conversation result = await Scope(new() { Instructions = "outer", Tools = [_probe.Tool("a")] }, Scope(inner, Model(_model))).RunAsync("go");

        ModelRequest request = _model.Requests.Single();
        Assert.Equal((seen, instructions, tools), (request.Messages.Single().Text, request.Instructions, string.Join(' ', request.Tools.Select(tool => tool.Name))));
        Assert.Equal(["go", "inner"], result.History.Texts());
    }

    [Fact]
    public async Task A_silent_scope_leaves_only_its_answer_and_streams_no_text()
    {
        _model.Reply("billing").Reply("visible");
        Step step = Compose(Scope(new() { Silent = true }, Model(_model)), Scope(new() { InstructionsFrom = c => $"Topic: {c.SilentAnswer}" }, Model(_model)));

        List<RunEvent> events = await step.StreamAsync("go").ToListAsync();

        Conversation result = ((RunCompleted)events[^1]).Conversation;
        Assert.Equal(["go", "visible"], result.History.Texts());
        Assert.Equal("visible", string.Concat(events.OfType<TextDelta>().Select(delta => delta.Text)));
        Assert.Equal([true, false], events.OfType<UsageReported>().Select(usage => usage.IsSilent));
        Assert.Equal(("Topic: billing", 20), (_model.Requests[1].Instructions, result.Usage.InputTokens));
    }

    [Theory]
    [InlineData(5, StopReason.Completed, 3)]
    [InlineData(2, StopReason.MaxRepeats, 2)]
    public async Task A_scope_repeats_until_its_condition_or_its_cap(int cap, StopReason reason, int requests)
    {
        _model.Reply("1").Reply("2").Reply("3");

        Conversation result = await Scope(new() { Until = c => c.Text == "3", MaxRepeats = cap }, Model(_model)).RunAsync("go");

        Assert.Equal((reason, requests), (result.StopReason, _model.Requests.Count));
    }

    [Fact]
    public async Task An_inner_scope_cannot_loosen_a_limit()
    {
        Tool tool = _probe.Tool("a");
        _model.Call("a").Reply("one").Call("a").Reply("two");

        await Scope(new() { Tools = [tool.WithMaxCalls(1)] }, Model(_model), Scope(new() { Tools = [tool] }, Model(_model))).RunAsync("go");

        Assert.Single(_probe.Runs);
    }

    [Fact]
    public async Task A_source_is_read_once_in_each_run()
    {
        var source = new CountingSource();
        _model.Otherwise("ok");
        Step step = Scope(new() { Until = _ => false, MaxRepeats = 3 }, Scope(new() { Tools = [source] }, Model(_model)));

        await step.RunAsync("go");
        await step.RunAsync("go");

        Assert.Equal(["v1", "v1", "v1", "v2", "v2", "v2"], _model.Requests.Select(request => request.Tools.Single().Name));
    }

    [Fact]
    public async Task A_retry_keeps_the_calls_the_limits_and_the_usage_of_the_failed_attempt()
    {
        _model.Call("a").Fail(ProviderErrorKind.Overloaded).Call("a").Reply("done");

        Conversation result = await Retry(Scope(new() { Tools = [_probe.Tool("a").WithMaxCalls(1)] }, Model(_model)), AtOnce).RunAsync("go");

        Assert.Single(_probe.Runs);
        Assert.Equal("a ok", _model.Requests[2].ToolResults.Single().Text);
        Assert.Equal(30, result.Usage.InputTokens);
    }

    [Fact]
    public async Task A_retry_drops_an_answer_that_a_later_step_threw_on()
    {
        _model.Reply("bad").Reply("good");

        Conversation result = await Retry(Compose(Model(_model), Tap(c => Assert.Equal("good", c.Text))), AtOnce).RunAsync("go");

        Assert.Equal(["go", "good"], result.History.Texts());
    }

    [Fact]
    public async Task A_retry_gives_up_on_cancellation_a_lasting_refusal_and_its_last_attempt()
    {
        _model.Fail(new OperationCanceledException()).Fail(ProviderErrorKind.Authentication).Otherwise(ScriptedReply.Failure(ProviderErrorKind.Unavailable));
        Step step = Retry(Model(_model), AtOnce);

        await Assert.ThrowsAsync<OperationCanceledException>(() => step.RunAsync("go"));
        await Assert.ThrowsAsync<ProviderException>(() => step.RunAsync("go"));
        Assert.Equal(2, _model.Requests.Count);
        await Assert.ThrowsAsync<ProviderException>(() => step.RunAsync("go"));
        Assert.Equal(5, _model.Requests.Count);
    }

    [Fact]
    public async Task A_lambda_can_run_steps_and_replace_the_history_and_usage_still_adds_up()
    {
        _model.Reply("first").Reply("summary");
        Step summarize = Step.From(async (c, run) => new Conversation(Message.System((await run.RunAsync(Model(_model), c)).Text)));

        Conversation result = await Compose(Model(_model), summarize).RunAsync("go");

        Assert.Equal(["summary"], result.History.Texts());
        Assert.Equal((20, StopReason.Completed), (result.Usage.InputTokens, result.StopReason));
    }

    [Fact]
    public async Task Steering_enters_at_the_next_round_and_does_not_begin_a_turn()
    {
        var queue = Channel.CreateUnbounded<Message>();
        string Steer(string text) => queue.Writer.TryWrite(Message.User(text)) ? "ok" : "full";
        _model.Call("a").Reply(_ => Steer("and shorter")).Reply("done");
        Step step = Scope(new() { Tools = [_probe.Tool("a", (_, _) => Task.FromResult(Steer("in euros")))] }, Model(_model));

        Conversation result = await step.RunAsync("go", new() { Steering = queue.Reader });

        Assert.Equal(["go", "", "ok", "in euros", "ok", "and shorter", "done"], result.History.Texts());
        Assert.True(result.Reloaded().WasCalled("a"));
    }

    [Fact]
    public async Task One_step_serves_concurrent_runs()
    {
        _model.When(_ => true, ScriptedReply.Call("a"), ScriptedReply.From(request => request.Prompt));
        Step step = Scope(new() { Tools = [_probe.Tool("a").WithMaxCalls(1)] }, Model(_model));
        string[] prompts = [.. Enumerable.Range(0, 100).Select(i => $"run {i}")];

        Conversation[] results = await Task.WhenAll(prompts.Select(prompt => Task.Run(() => step.RunAsync(prompt))));

        Assert.Equal(prompts, results.Select(result => result.Text));
        Assert.Equal(100, _probe.Runs.Length);
    }

    private sealed class CountingSource : IToolSource
    {
        private int _reads;

        public ValueTask<IReadOnlyList<Tool>> GetToolsAsync(CancellationToken cancellationToken = default) => new([Probe.Client($"v{++_reads}")]);
    }
}
