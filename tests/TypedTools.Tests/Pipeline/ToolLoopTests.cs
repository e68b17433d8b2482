using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

public class ToolLoopTests
{
    private readonly Probe _probe = new();
    private readonly ScriptedModel _model = new() { Usage = new() { InputTokens = 10, OutputTokens = 1 } };
    private readonly List<RunEvent> _events = [];

    [Fact]
    public async Task A_call_runs_and_its_result_goes_back_to_the_model()
    {
        _model.Call("a", """{"x":1}""").Reply("done");

        Conversation result = await Run(new() { Instructions = "Be brief.", Tools = [_probe.Tool("a")] });

        Assert.Equal(["go", "", "a ok", "done"], result.History.Texts());
        Assert.Equal(["""a{"x":1}"""], _probe.Runs);
        Assert.Equal((StopReason.Completed, 20, 2), (result.StopReason, result.Usage.InputTokens, result.Usage.OutputTokens));
        Assert.All(_model.Requests, request => Assert.Equal("Be brief.", request.Instructions));
    }

    [Fact]
    public async Task An_unknown_tool_is_an_error_that_lists_the_real_names()
    {
        _model.Call("functions.a").Reply("done");

        Conversation result = await Run(new() { Tools = [_probe.Tool("a"), _probe.Tool("b")] });

        Assert.Equal("There is no tool named 'functions.a'. The tools are: a, b.", result.Results().Single().Text);
        Assert.Equal("done", result.Text);
    }

    [Theory]
    [InlineData("""{"text":"hal""")]
    [InlineData("[1]")]
    [InlineData("\"\\ud800\"")]
    public async Task Arguments_that_are_no_object_never_run_and_never_enter_the_history(string arguments)
    {
        _model.Call("a", arguments).Reply("done");

        Conversation result = await Run(new() { Tools = [_probe.Tool("a")] });

        Assert.Empty(_probe.Runs);
        Assert.Contains(arguments, result.Results().Single().Text);
        _model.Requests[1].Messages.AssertSound();
    }

    [Theory]
    [InlineData("", "{}")]
    [InlineData("null", "{}")]
    [InlineData("\"{\\\"x\\\":1}\"", """{"x":1}""")]
    public async Task Absent_or_quoted_arguments_are_read_as_the_object_that_they_mean(string sent, string meant)
    {
        _model.Call("a", sent).Reply("done");

        await Run(new() { Tools = [_probe.Tool("a")] });

        Assert.Equal(["a" + meant], _probe.Runs);
    }

    [Fact]
    public async Task A_reply_that_was_cut_off_runs_none_of_its_calls()
    {
        _model.Reply(new ModelReply { Message = Message.Assistant(new ToolCall("1", "a", default)), FinishReason = FinishReason.MaxTokens });

        Conversation result = await Run(new() { Tools = [_probe.Tool("a")] });

        Assert.Empty(_probe.Runs);
        Assert.Equal(StopReason.MaxTokens, result.StopReason);
        result.History.AssertSound();
    }

    [Fact]
    public async Task Repeated_and_missing_ids_become_unique()
    {
        _model.Calls(("a", "{}", "x"), ("a", "{}", "x"), ("a", "{}", "")).Call("a", id: "x").Reply("done");

        Conversation result = await Run(new() { Tools = [_probe.Tool("a")] });

        Assert.Equal(4, result.Results().Select(part => part.CallId).Where(id => id.Length > 0).Distinct().Count());
        result.History.AssertSound();
    }

    [Fact]
    public async Task A_limit_holds_across_parallel_calls_and_starts_at_zero_in_each_run()
    {
        _model.When("go", ScriptedReply.Calls(("a", "{}"), ("a", "{}"), ("a", "{}")), "done");
        Step step = Scope(new() { Tools = [_probe.Tool("a").WithMaxCalls(2)], Parallel = true }, Model(_model));

        Conversation first = await step.RunAsync("go");
        await step.RunAsync(first.Append(Message.User("go")));

        Assert.Equal([false, false, true], first.Results().Select(part => part.IsError));
        Assert.Contains("limit of 2 calls", first.Results()[2].Text);
        Assert.Equal(4, _probe.Runs.Length);
    }

    [Fact]
    public async Task A_refused_call_does_not_spend_the_limit()
    {
        _model.Call("a", "{").Call("a").Reply("done");

        await Run(new() { Tools = [_probe.Tool("a").WithMaxCalls(1)] });

        Assert.Single(_probe.Runs);
    }

    [Fact]
    public async Task Parallel_results_keep_the_order_of_the_calls()
    {
        var secondDone = new TaskCompletionSource<string>();
        _model.Calls(("slow", "{}"), ("fast", "{}")).Reply("done");
        Tool fast = _probe.Tool("fast");
        Step step = Scope(
            new() { Tools = [_probe.Tool("slow", (_, _) => secondDone.Task), fast], Parallel = true, OnEvent = e => _ = e is ToolCompleted && secondDone.TrySetResult("slow ok") },
            Model(_model));

        Assert.Equal(["slow ok", "fast ok"], (await step.RunAsync("go")).Results().Select(part => part.Text));
    }

    [Theory]
    [InlineData(false, 16, 1)]
    [InlineData(true, 2, 2)]
    public async Task No_more_calls_run_at_once_than_the_scope_allows(bool parallel, int cap, int expected)
    {
        int running = 0;
        var reached = new TaskCompletionSource();
        Tool tool = _probe.Tool("a", async (context, cancellation) =>
        {
            int now = Interlocked.Increment(ref running);
            _ = now == expected && reached.TrySetResult();
            await reached.Task;
            await Task.Delay(5, cancellation);
            Interlocked.Decrement(ref running);
            return $"{now}";
        });
        _model.Calls([.. Enumerable.Repeat(("a", "{}"), 6)]).Reply("done");

        Conversation result = await Run(new() { Tools = [tool], Parallel = parallel, MaxParallel = cap });

        Assert.Equal($"{expected}", result.Results().Max(part => part.Text));
    }

    [Fact]
    public async Task The_round_cap_ends_a_model_that_never_answers()
    {
        _model.Otherwise(ScriptedReply.Call("a"));

        Conversation result = await Run(new() { Tools = [_probe.Tool("a")], MaxRounds = 3 });

        Assert.Equal((StopReason.MaxRounds, 3), (result.StopReason, _model.Requests.Count));
        result.History.AssertSound();
    }

    [Fact]
    public async Task An_exception_reaches_the_application_and_not_the_model()
    {
        var secret = new InvalidOperationException("password=hunter2");
        _model.Call("a").Reply("done");

        Conversation result = await Run(new() { Tools = [_probe.Tool("a", (_, _) => throw secret)], ToolRetries = 2 });

        Assert.Equal("The tool 'a' failed.", result.Results().Single().Text);
        Assert.Same(secret, _events.OfType<ToolFailed>().Single().Exception);
        Assert.Equal((3, 2), (_probe.Runs.Length, _events.OfType<ToolRetried>().Count()));
    }

    [Fact]
    public async Task A_tool_exception_is_an_answer_and_is_not_retried()
    {
        _model.Call("a").Reply("done");

        Conversation result = await Run(new() { Tools = [_probe.Tool("a", (_, _) => throw new ToolException("No such order."))], ToolRetries = 2 });

        Assert.Equal("No such order.", result.Results().Single().Text);
        Assert.Single(_probe.Runs);
    }

    [Fact]
    public async Task A_time_out_ends_a_call_that_ignores_its_token_and_does_not_repeat_it()
    {
        var started = new TaskCompletionSource<CancellationToken>();
        Tool stuck = _probe.Tool("a", (_, token) =>
        {
            started.SetResult(token);
            return new TaskCompletionSource<string>().Task;
        });
        _model.Call("a").Reply("done");

        Conversation result = await Run(new() { Tools = [stuck.WithTimeout(TimeSpan.FromMilliseconds(30))], ToolRetries = 2 });

        Assert.Contains("timed out after 0.03 seconds", result.Results().Single().Text);
        Assert.True((await started.Task).IsCancellationRequested);
        Assert.Empty(_events.OfType<ToolRetried>());
    }

    [Fact]
    public async Task Cancellation_reaches_the_tool_and_what_was_done_can_be_recovered()
    {
        using var cancel = new CancellationTokenSource();
        Tool waits = _probe.Tool("b", async (_, token) =>
        {
            await cancel.CancelAsync();
            await Task.Delay(Timeout.Infinite, token);
            return "never";
        });
        _model.Calls(("a", "{}"), ("b", "{}"), ("a", "{}"));

        OperationCanceledException failure = await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Scope(new() { Tools = [_probe.Tool("a"), waits] }, Model(_model)).RunAsync("go", null, cancel.Token));

        Assert.Equal(["a ok", HistoryRepair.Interrupted, HistoryRepair.NotRun], Conversation.Recover(failure).Results().Select(part => part.Text));
    }

    [Fact]
    public async Task The_model_reads_a_summary_while_the_application_gets_the_whole_and_the_progress()
    {
        Tool tool = _probe.Tool("a", async (context, _) =>
        {
            await context.ReportProgressAsync("half", 1, 2);
            return "a long report";
        });
        _model.Call("a").Reply("done");

        Conversation result = await Run(new() { Tools = [tool.WithSummary(whole => whole.Text[..6])] });

        Assert.Equal("a long", result.Results().Single().Text);
        Assert.Equal("a long report", _events.OfType<ToolCompleted>().Single().Result.Text);
        Assert.Equal("half", _events.OfType<ToolProgressed>().Single().Progress.Message);
    }

    [Fact]
    public async Task An_image_from_a_tool_reaches_the_model_as_an_image()
    {
        Media image = Media.Image(new byte[] { 0xFF, 0xD8, 0xFF, 0xE0 }, "image/jpeg");
        _model.Call("a").Reply("done");

        await Run(new() { Tools = [Tool.FromSchema("a", "", "{}"u8.ToArray(), (_, _, _) => new(ToolResult.FromContent([image])))] });

        Assert.Same(image, _model.Requests[1].ToolResults.Single().Content.Single());
    }

    [Fact]
    public async Task A_lazy_tool_is_offered_only_once_it_has_been_looked_up()
    {
        _model.Call("weather").Call("find_tools", """{"query":"Weather"}""").Call("weather").Reply("done");

        Conversation result = await Run(new() { Tools = [_probe.Tool("a"), _probe.Tool("weather").AsLazy(), _probe.Tool("stocks").AsLazy()] });

        Assert.Equal(["a", "find_tools"], _model.Requests[0].Tools.Select(tool => tool.Name));
        Assert.Equal(["a", "find_tools", "weather"], _model.Requests[2].Tools.Select(tool => tool.Name));
        Assert.Equal([true, false, false], result.Results().Select(part => part.IsError));
    }

    [Fact]
    public async Task A_forced_choice_is_released_once_a_call_has_succeeded()
    {
        _model.Call("a", "{").Call("a").Reply("done");

        await Run(new() { Tools = [_probe.Tool("a")], Settings = new() { ToolChoice = ToolChoice.Required } });

        Assert.Equal([ToolChoice.Required, ToolChoice.Required, null], _model.Requests.Select(request => request.Settings.ToolChoice));
    }

    [Fact]
    public async Task Two_sources_with_one_name_are_an_error_that_names_both()
    {
        ScopeOptions scope = new() { Tools = [new ToolSet(_probe.Tool("search"), _probe.Tool("a")), new ToolSet(_probe.Tool("search"), _probe.Tool("b"))] };

        InvalidOperationException failure = await Assert.ThrowsAsync<InvalidOperationException>(() => Run(scope));

        Assert.Contains("tool set [search, a] and tool set [search, b]", failure.Message);
    }

    [Fact]
    public async Task A_history_with_open_calls_and_stray_results_is_repaired_before_it_is_sent()
    {
        _model.Reply("done");
        var broken = new Conversation(
            Message.Tool(new ToolResultPart("stray", "a", ["x"])),
            Message.User("go"),
            Message.Assistant(new ToolCall("1", "a", "{"u8.ToArray()), new ToolCall("2", "a", "{}"u8.ToArray())),
            Message.User("well?"),
            Message.Tool(new ToolResultPart("2", "a", ["late"])));

        await Model(_model).RunAsync(broken);

        _model.Requests[0].Messages.AssertSound();
        Assert.Equal([HistoryRepair.Interrupted, "late"], _model.Requests[0].Messages.Results().Select(part => part.Text));
    }

    [Fact]
    public async Task Middleware_runs_outermost_first_and_each_failover_candidate_passes_through_it()
    {
        List<string> seen = [];
        ModelMiddleware Noting(string name) => (next, request, token) =>
        {
            seen.Add($"{name}:{next.Name}");
            return next.GenerateAsync(request, token);
        };
        ToolMiddleware user = (call, token) => call.ProceedAsync(call.Context with { UserId = call.Context.UserId + "+scope" }, token);
        var down = new ScriptedModel("down/model").Otherwise(ScriptedReply.Failure(ProviderErrorKind.Unavailable));
        _model.Call("a").Reply("done");
        Step step = Scope(
            new() { Tools = [_probe.Tool("a", (context, _) => Task.FromResult(context.UserId))], ModelMiddleware = [Noting("scope")], ToolMiddleware = [user] },
            Model(new FailoverModel(down, _model)));

        Conversation result = await step.RunAsync("go", new() { UserId = "ann", ModelMiddleware = [Noting("run")] });

        Assert.Equal(["run:down/model", "scope:down/model", "run:scripted/model", "scope:scripted/model"], seen[..4]);
        Assert.Equal("ann+scope", result.Results().Single().Text);
    }

    private Task<Conversation> Run(ScopeOptions scope) => Scope(scope, Model(_model)).RunAsync("go", new() { OnEvent = _events.Add });
}
