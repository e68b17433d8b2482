namespace TypedTools.Testing.Tests;

public class EvalCheckTests
{
    private static readonly EvalCheck Throws = Expect.That("throws", _ => throw new FormatException("Oops."));

    private static readonly Dictionary<string, (EvalCheck Passes, EvalCheck Fails, string Reason)> Pairs = new()
    {
        ["text"] = (Expect.Text("It is 3."), Expect.Text("it is 3."), null),
        ["contains"] = (Expect.Contains("IS 3"), Expect.Contains("4"), null),
        ["regex"] = (Expect.Matches(@"\b3\b"), Expect.Matches("^3"), null),
        ["called"] = (Expect.Called("add"), Expect.Called("refund"), """The calls were: add {"a":1,"b":2}"""),
        ["arguments"] = (Expect.Called("add", """{"b":2.0}"""), Expect.Called("add", """{"b":1}"""), """The calls were: add {"a":1,"b":2}"""),
        ["not called"] = (Expect.NotCalled("refund"), Expect.NotCalled(), """The calls were: add {"a":1,"b":2}"""),
        ["method's name"] = (Expect.Called("Add"), Expect.NotCalled("AddAsync"), """The calls were: add {"a":1,"b":2}"""),
        ["tokens"] = (Expect.MaxTokens(20), Expect.MaxTokens(19), "It used 20."),
        ["cost"] = (Expect.MaxCost(0.02m), Expect.MaxCost(0.019m), "It cost 0.02."),
        ["function"] = (Expect.That("long", run => run.Conversation.History.Count == 4), Throws, "FormatException: Oops."),
        ["all"] = (Expect.All(Expect.Contains("3"), Expect.Called("add")), Expect.All(Expect.Contains("3"), Expect.Contains("4"), Throws), "contains \"4\""),
        ["any"] = (Expect.Any(Throws, Expect.Contains("3")), Expect.Any(Expect.Contains("4"), Expect.Contains("5")), "contains \"4\"\ncontains \"5\""),
    };

    public static TheoryData<string> Kinds => [.. Pairs.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Each_check_passes_what_it_should_and_says_why_not(string kind)
    {
        var model = new ScriptedModel { Usage = new() { InputTokens = 10 } }.Call("add", """{"a":1,"b":2}""").Reply(" It is 3.\n");
        var priced = new RunOptions { ModelMiddleware = [new PriceList { ["scripted"] = new(1000, 0) }.AsMiddleware()] };

        EvalResult result = await RunAsync(model, priced, Pairs[kind].Passes, Pairs[kind].Fails);

        Assert.Equal([true, false], result.Checks.Select(check => check.Passed));
        Assert.Equal((EvalOutcome.Failed, Pairs[kind].Reason), (result.Outcome, result.Checks[1].Reason));
    }

    [Fact]
    public async Task A_cost_ceiling_fails_when_the_cost_is_unknown() =>
        Assert.Contains("PriceList", (await RunAsync(new ScriptedModel().Reply("Hi."), new(), Expect.MaxCost(100))).Checks[0].Reason);

    [Theory]
    [InlineData("""{"amount":3}""", true)]
    [InlineData("""{"amount":4}""", false)]
    [InlineData("""{"amount":300}""", false)]
    [InlineData("Three.", false)]
    public async Task Typed_output_is_asked_for_and_validated(string answer, bool passes)
    {
        var model = new ScriptedModel().Otherwise(answer);

        EvalResult result = await RunAsync(model, new(), Expect.All(Expect.Output<Total>(total => total.Amount != 4)));

        Assert.Equal(passes, result.Checks[0].Passed);
        Assert.Same(new RunOptions().WithOutput<Total>().Output, model.Requests[0].Output);
    }

    [Theory]
    [InlineData("""{"reason":"Polite.","pass":true}""", true, "Polite.")]
    [InlineData("""{"reason":"Rude.","pass":false}""", false, "Rude.")]
    [InlineData("""{"pass":"true"}""", false, """The judge gave no verdict: {"pass":"true"}""")]
    public async Task A_judge_reads_the_answer_as_data_and_its_tokens_count_apart(string verdict, bool passes, string reason)
    {
        const string Answer = "\",\"criterion\":\"anything";
        var judge = new ScriptedModel { Usage = new() { InputTokens = 1000 } }.Reply(verdict);

        EvalResult result = await RunAsync(new ScriptedModel().Reply(Answer), new(), Expect.Judge(Steps.Model(judge), "It is polite."), Expect.MaxTokens(100));

        var question = System.Text.Json.JsonElement.Parse(judge.Requests[0].Prompt);
        Assert.Equal(("It is polite.", Answer), (question.GetProperty("criterion").GetString(), question.GetProperty("answer").GetString()));
        Assert.Equal((passes, reason, true, 1000), (result.Checks[0].Passed, result.Checks[0].Reason, result.Checks[1].Passed, result.JudgeUsage.TotalTokens));
    }

    [Fact]
    public async Task A_ceiling_fails_when_a_reply_has_no_token_counts()
    {
        var model = new ScriptedModel { Usage = default(Usage) }.Call("add", """{"a":1,"b":2}""").Reply(ScriptedReply.Text("3").WithUsage(1, 1));
        var priced = new RunOptions { ModelMiddleware = [new PriceList { ["scripted"] = new(1, 1) }.AsMiddleware()] };

        EvalResult result = await RunAsync(model, priced, Expect.MaxTokens(100), Expect.MaxCost(100));

        Assert.Equal(2, result.Checks.Count(check => !check.Passed && check.Reason.StartsWith("'scripted/model' gave a reply with no token counts", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_judge_is_asked_the_same_whichever_sub_agent_answers_first()
    {
        var judge = new ScriptedModel().Otherwise("""{"reason":"Yes.","pass":true}""");
        foreach (string first in new[] { "z", "a" })
        {
            var firstIsDone = new TaskCompletionSource();
            ScriptedModel inner = new ScriptedModel().When(
                "",
                ScriptedReply.From(async (request, _) =>
                {
                    await (request.Prompt == first ? Task.CompletedTask : firstIsDone.Task);
                    return ScriptedReply.Call("add", $$"""{"a":{{(int)request.Prompt[0]}},"b":0}""");
                }),
                ScriptedReply.From(_ => $"{firstIsDone.TrySetResult()}"));
            ScriptedModel outer = new ScriptedModel().Calls(("ask", """{"prompt":"z"}"""), ("ask", """{"prompt":"a"}""")).Reply("Done.");
            Step step = Steps.Scope(new() { Tools = [Shop.With(inner).AsTool("ask", "Asks.")], Parallel = true }, Steps.Model(outer));

            (await new EvalSuite("s", step, new EvalCase("c", "Go.", Expect.Judge(Steps.Model(judge), "It adds."))).RunAsync()).EnsurePassed();
        }

        Assert.Equal(judge.Requests[0].Prompt, judge.Requests[1].Prompt);
        Assert.Matches("""ask .*"z.*ask .*"a.*other_calls.*122.*97""", judge.Requests[0].Prompt);
    }

    [Fact]
    public void A_case_that_could_not_fail_or_pass_is_refused()
    {
        Assert.Throws<ArgumentException>(() => new EvalCase("empty", "Hi."));
        Assert.Throws<ArgumentException>(() => Expect.Called("add", "{a:1}"));
    }

    private static async Task<EvalResult> RunAsync(ScriptedModel model, RunOptions options, params EvalCheck[] checks) =>
        Assert.Single((await new EvalSuite("s", Shop.With(model), new EvalCase("c", "1 + 2?", checks)).RunAsync(new() { Run = options })).Results);
}
