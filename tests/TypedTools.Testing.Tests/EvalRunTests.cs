using System.Text.Json;
using Microsoft.Extensions.Time.Testing;

namespace TypedTools.Testing.Tests;

public sealed class EvalRunTests : IDisposable
{
    private const string Hostile = "</pre><script>alert(1)</script><img src=x>\e[2J";
    private readonly Scratch _scratch = new();
    private readonly StringWriter _console = new();
    private readonly ScriptedModel _model = new ScriptedModel { Usage = new() { InputTokens = 10 } }
        .When("good", "Fine.").When("bad", Hostile).When("crash", ScriptedReply.Call("add", """{"a":1,"b":2}"""), ScriptedReply.Failure(ProviderErrorKind.Rejected));

    public void Dispose()
    {
        _scratch.Dispose();
        _console.Dispose();
    }

    [Fact]
    public async Task A_case_that_throws_is_a_failed_row_with_what_it_spent()
    {
        EvalReport report = await Suite("crash", "good").RunAsync(new() { Progress = _console });

        Assert.Equal((1, 1, 20), (report.Passed, report.Failed, report.Usage.TotalTokens));
        Assert.Equal("add", Assert.Single(report.Results[0].Calls).Name);
        Assert.Contains("shop/crash\n  error: ProviderException", Assert.Throws<EvalFailedException>(report.EnsurePassed).Message);
        Assert.Matches(@"^\[1/2\] shop/crash\s+FAIL shop/crash \(.* s, 10 tokens\)\s+\[2/2\] shop/good\s+PASS", _console.ToString());
    }

    [Theory]
    [InlineData("scripted/m", typeof(ScriptException))]
    [InlineData("ollama/m", typeof(ReplayException))]
    public async Task A_sub_agent_with_no_script_or_recording_fails_its_case(string inner, Type error)
    {
        _model.Call("ask", """{"prompt":"Weather?"}""").Reply("Fine.");
        Step step = Steps.Scope(new() { Tools = [Steps.Model(inner).AsTool("ask", "Asks.")] }, Steps.Model(_model));

        EvalReport report = await new EvalSuite("shop", step, Case("good")).RunAsync(new()
        {
            Recordings = _scratch.Folder,
            Mode = RecordingMode.Replay,
            RecordedProviders = recording => recording.CreateRegistry().WithModels("scripted", _ => new ScriptedModel()),
        });

        Assert.Equal((1, error, "Fine."), (report.Failed, report.Results[0].Error?.GetType(), report.Results[0].Conversation.Text));
    }

    [Fact]
    public async Task A_step_that_ignores_its_time_out_does_not_hold_up_the_suite()
    {
        var time = new FakeTimeProvider();
        _model.Reply((_, _) =>
        {
            time.Advance(TimeSpan.FromSeconds(5));
            return new(new TaskCompletionSource<ScriptedReply>().Task);
        });
        var suite = new EvalSuite("shop", Shop.With(_model), new EvalCase("stuck", "good", Expect.Text("Fine.")) { Timeout = TimeSpan.FromSeconds(5) }, Case("good"));

        EvalReport report = await suite.RunAsync(new() { Run = new() { TimeProvider = time } });

        Assert.Equal("The case did not finish in 5 s.", Assert.IsType<TimeoutException>(report.Results[0].Error).Message);
        Assert.Equal(EvalOutcome.Passed, report.Results[1].Outcome);
    }

    [Fact]
    public async Task Cancelling_ends_the_suite_and_is_not_a_failed_row()
    {
        using var cancellation = new CancellationTokenSource();
        _model.Reply(async (_, token) =>
        {
            await cancellation.CancelAsync();
            await Task.Delay(Timeout.Infinite, token);
            return "Never.";
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Suite("good", "bad").RunAsync(null, cancellation.Token));
    }

    [Fact]
    public async Task Parallel_cases_overlap_and_are_reported_in_order()
    {
        var both = new TaskCompletionSource();
        _model.Reply(async (_, _) => await both.Task.ContinueWith(_ => "Fine.", TaskScheduler.Default)).Reply(_ => both.TrySetResult() ? "Fine." : "");

        EvalReport report = await Suite("one", "two").RunAsync(new() { Parallelism = 2 });

        Assert.Equal([("shop/one", EvalOutcome.Passed), ("shop/two", EvalOutcome.Passed)], report.Results.Select(result => (result.Name, result.Outcome)));
    }

    [Theory]
    [InlineData("", 1, "1 passed, 1 failed, 0 skipped")]
    [InlineData("--filter P/GOOD", 0, "1 passed, 0 failed, 0 skipped")]
    [InlineData("--stop-on-failure", 1, "0 passed, 1 failed, 1 skipped")]
    [InlineData("--filter typo", 2, "No case matches 'typo'. There are: 'shop/bad', 'shop/good'.")]
    [InlineData("--filter --parallel 2", 2, "--filter needs a value.")]
    [InlineData("--parallel 0", 2, "above zero")]
    [InlineData("--fast", 2, "'--fast' is not an option.")]
    [InlineData("--filter good --json .", 2, "could not be written")]
    [InlineData("--help", 0, "--replay <folder>")]
    public async Task The_command_line_chooses_cases_and_the_exit_code_tells_the_outcome(string args, int code, string output)
    {
        Assert.Equal(code, await EvalProgram.RunAsync(args.Split(' ', StringSplitOptions.RemoveEmptyEntries), Suite("bad", "good"), new() { Progress = _console }));
        Assert.Contains(output, _console.ToString());
    }

    [Fact]
    public async Task Model_text_stays_text_in_every_report()
    {
        var suite = new EvalSuite("<img>", Shop.With(_model), new EvalCase("<img>", "bad <img>", Expect.That("<img>", _ => throw new FormatException(Hostile))));

        await EvalProgram.RunAsync(["--json", _scratch["out/r.json"], "--html", _scratch["out/r.html"]], suite, new() { Progress = _console });

        string html = File.ReadAllText(_scratch["out/r.html"]);
        JsonElement row = JsonElement.Parse(File.ReadAllText(_scratch["out/r.json"])).GetProperty("cases")[0];
        Assert.DoesNotMatch("<script|<img", html);
        Assert.Contains("&lt;script&gt;alert(1)", html);
        Assert.DoesNotContain('\e', _console.ToString());
        Assert.Equal((Hostile, "failed", 10), (row.GetProperty("answer").GetString(), row.GetProperty("outcome").GetString(), row.GetProperty("usage").GetProperty("inputTokens").GetInt32()));
    }

    [Fact]
    public async Task A_recorded_suite_replays_with_its_judge_and_no_network()
    {
        var host = new Host(body => Host.Json(body.Contains("criterion")
            ? """{"done":true,"message":{"content":"{\"reason\":\"Yes.\",\"pass\":true}"}}"""
            : """{"done":true,"message":{"content":"Fine."}}"""));
        Step model = Steps.Model("ollama/m");
        var suite = new EvalSuite("My Shop", model, new EvalCase("../Greets", "Hi.", Expect.Judge(model, "It is fine.")));
        var options = new EvalOptions
        {
            Progress = _console,
            RecordedProviders = recording =>
            {
                recording.InnerHandler = host;
                return recording.CreateRegistry(Host.Keys);
            },
        };

        Assert.Equal(1, await EvalProgram.RunAsync(["--replay", _scratch.Folder], suite, options));
        Assert.Equal(0, await EvalProgram.RunAsync(["--record", _scratch.Folder], suite, options));
        Assert.Equal(0, await EvalProgram.RunAsync(["--replay", _scratch.Folder], suite, options));

        Assert.Equal(2, host.Bodies.Count);
        Assert.True(File.Exists(_scratch["my-shop/---greets.json"]));
    }

    [Fact]
    public async Task A_plan_that_would_lose_or_bypass_a_recording_is_refused_before_it_runs()
    {
        var recorded = new EvalOptions { Recordings = _scratch.Folder };

        Assert.Contains("share the name", (await Assert.ThrowsAsync<ArgumentException>(() => Suite("a b", "A?b").RunAsync(recorded))).Message);
        Assert.Contains("RecordedProviders", (await Assert.ThrowsAsync<ArgumentException>(() => Suite("a").RunAsync(recorded with { Run = new() { Providers = new() } }))).Message);
        Assert.Empty(_model.Requests);
    }

    private static EvalCase Case(string name) => new(name, name, Expect.Text("Fine."));

    private EvalSuite Suite(params string[] names) => new("shop", Shop.With(_model), names.Select(Case));
}
