using Microsoft.Extensions.Time.Testing;

namespace TypedTools.Testing.Tests;

public class ScriptedModelTests
{
    [Fact]
    public async Task A_test_can_see_what_was_sent_and_which_tools_ran_with_what()
    {
        var model = new ScriptedModel().Calls(("add", """{"a":1,"b":2}"""), ("add", """{"a":"x"}""")).Reply(request => $"It is {request.ToolResults[0].Text}.");

        Conversation result = await Shop.With(model).RunAsync("1 + 2?");

        Assert.Equal(("It is 3.", 0), (result.Text, model.Remaining));
        Assert.Equal([("1 + 2?", 0, "add"), ("1 + 2?", 1, "add")], model.Requests.Select(request => (request.Prompt, request.Round, request.Tools[0].Name)));
        Assert.Equal(new ToolRun("add", """{"a":1,"b":2}""", "3"), model.ToolRuns[0]);
        Assert.True(model.ToolRuns[1].IsError);
    }

    [Fact]
    public async Task A_retried_request_does_not_list_a_tool_twice()
    {
        var model = new ScriptedModel().Call("add", """{"a":1,"b":2}""").Fail(ProviderErrorKind.Unavailable).Reply("3");

        await Steps.Retry(Shop.With(model), new() { Delay = TimeSpan.Zero }).RunAsync("1 + 2?");

        Assert.Equal((3, 1), (model.Requests.Count, model.ToolRuns.Count));
    }

    [Fact]
    public async Task A_prompt_that_nobody_scripted_fails_and_is_quoted()
    {
        var model = new ScriptedModel().When("sum", ScriptedReply.Call("add", """{"a":1,"b":2}"""));

        Assert.Contains("reply 1 of 'scripted/model' to the prompt \"Weather?\"", await FailureAsync("Weather?"));
        Assert.Matches("reply 2 .* add: 3", await FailureAsync("The SUM?"));

        async Task<string> FailureAsync(string prompt) => (await Assert.ThrowsAsync<ScriptException>(() => Shop.With(model).RunAsync(prompt))).Message;
    }

    [Fact]
    public async Task A_miss_that_the_run_survived_or_an_unused_reply_fails_the_test_when_it_asks()
    {
        ScriptedModel inner = new(), outer = new ScriptedModel().Call("ask", """{"prompt":"Weather?"}""").Reply("Fine.");

        await Steps.Scope(new() { Tools = [Steps.Model(inner).AsTool("ask", "Asks.")] }, Steps.Model(outer)).RunAsync("Hi.");

        outer.EnsureFollowed();
        Assert.Contains("\"Weather?\"", Assert.Throws<ScriptException>(inner.EnsureFollowed).Message);
        Assert.Contains("never asked for 1", Assert.Throws<ScriptException>(outer.Reply("Spare.").EnsureFollowed).Message);
    }

    [Fact]
    public async Task Standing_rules_serve_concurrent_runs_once_the_queue_is_empty()
    {
        var model = new ScriptedModel().Reply("queued").When(
            "double",
            ScriptedReply.From(request => ScriptedReply.Call("add", $$"""{"a":{{request.Prompt[7..]}},"b":{{request.Prompt[7..]}}}""")),
            ScriptedReply.From(request => request.ToolResults[0].Text)).Otherwise("Pardon?");
        Step step = Shop.With(model);

        Assert.Equal(("queued", "Pardon?"), ((await step.RunAsync("double 1")).Text, (await step.RunAsync("Hello.")).Text));
        await Parallel.ForAsync(0, 200, async (i, _) => Assert.Equal($"{i * 2}", (await step.RunAsync($"double {i}", cancellationToken: _)).Text));
        Assert.Equal(200, model.ToolRuns.Count);
    }

    [Fact]
    public async Task A_stream_comes_in_timed_pieces_that_never_split_a_character()
    {
        var time = new FakeTimeProvider();
        var pieces = System.Threading.Channels.Channel.CreateUnbounded<string>();
        var model = new ScriptedModel { ChunkSize = 2, ChunkDelay = TimeSpan.FromSeconds(1), TimeProvider = time }.Reply("a😀bc");

        Task reply = model.GenerateAsync(new() { Messages = [], OnDelta = delta => pieces.Writer.WriteAsync(delta.Text) }).AsTask();
        Assert.Equal(0, pieces.Reader.Count);
        while (!reply.IsCompleted)
        {
            time.Advance(TimeSpan.FromSeconds(1));
            await Task.Yield();
        }

        pieces.Writer.Complete();
        Assert.Equal(["a😀", "bc"], await pieces.Reader.ReadAllAsync().ToListAsync());
    }

    [Fact]
    public async Task Usage_is_the_replys_own_or_the_models_or_an_estimate()
    {
        var priced = new ScriptedModel { Usage = new() { InputTokens = 7 } }.Reply(ScriptedReply.Text("a").WithUsage(1, 2)).Reply("b");

        Assert.Equal(3, (await Shop.With(priced).RunAsync("Hi.")).Usage.TotalTokens);
        Assert.Equal(7, (await Shop.With(priced).RunAsync("Hi.")).Usage.TotalTokens);
        Assert.Equal(new() { InputTokens = 2, OutputTokens = 1 }, (await Shop.With(new ScriptedModel().Reply("1234")).RunAsync("12345678")).Usage);
    }
}
