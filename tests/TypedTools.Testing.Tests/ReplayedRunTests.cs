namespace TypedTools.Testing.Tests;

public class ReplayedRunTests
{
    // No reply has a call id, so each run makes up its own.
    [Theory]
    [InlineData(
        "openai-chat",
        """{"choices":[{"finish_reason":"tool_calls","message":{"tool_calls":[{"function":{"name":"add","arguments":"{\"a\":1, \"b\":2}"}}]}}]}""",
        """{"choices":[{"finish_reason":"stop","message":{"content":"Three."}}]}""")]
    [InlineData(
        "mistral",
        """{"choices":[{"finish_reason":"tool_calls","message":{"tool_calls":[{"function":{"name":"add","arguments":"{\"a\":1, \"b\":2}"}}]}}]}""",
        """{"choices":[{"finish_reason":"stop","message":{"content":"Three."}}]}""")]
    [InlineData(
        "openai-responses",
        """{"status":"completed","output":[{"type":"function_call","name":"add","arguments":"{\"a\":1, \"b\":2}"}]}""",
        """{"status":"completed","output":[{"type":"message","role":"assistant","content":[{"type":"output_text","text":"Three."}]}]}""")]
    [InlineData(
        "anthropic",
        """{"type":"message","stop_reason":"tool_use","content":[{"type":"tool_use","name":"add","input":{"a":1, "b":2}}]}""",
        """{"type":"message","stop_reason":"end_turn","content":[{"type":"text","text":"Three."}]}""")]
    [InlineData(
        "google",
        """{"candidates":[{"finishReason":"STOP","content":{"parts":[{"functionCall":{"name":"add","args":{"a":1, "b":2}}}]}}]}""",
        """{"candidates":[{"finishReason":"STOP","content":{"parts":[{"text":"Three."}]}}]}""")]
    [InlineData(
        "ollama",
        """{"done":true,"message":{"tool_calls":[{"function":{"name":"add","arguments":{"a":1, "b":2}}}]}}""",
        """{"done":true,"message":{"content":"Three."}}""")]
    public async Task A_chat_with_tools_replays_without_a_key_on_every_wire(string prefix, string call, string answer)
    {
        using var scratch = new Scratch();
        var replies = new Queue<string>([call, answer, call, call, answer]);
        Step step = Shop.With(Steps.Model(prefix + "/m"));
        using var recorder = new RecordingHandler(scratch["run.json"], RecordingMode.Record) { InnerHandler = new Host(_ => Host.Json(replies.Dequeue())) };
        await ChatAsync(new() { Providers = recorder.CreateRegistry(Host.Keys) });
        using var player = new RecordingHandler(scratch["run.json"], RecordingMode.Replay);
        var options = new RunOptions { Providers = player.CreateRegistry(_ => null) };

        Assert.Contains("\"1 + 3?\"", (await Assert.ThrowsAsync<ReplayException>(() => step.RunAsync("1 + 3?", options))).Message);
        Conversation result = await ChatAsync(options);

        Assert.Equal(("3", "Three.", 0), (result.History[8].Text, result.Text, player.Remaining));

        async Task<Conversation> ChatAsync(RunOptions run) => await step.RunAsync((await step.RunAsync("1 + 2?", run)).Append(Message.User("Twice more.")), run);
    }

    [Fact]
    public async Task A_miss_in_a_sub_agent_ends_the_run_and_is_named()
    {
        using var scratch = new Scratch();
        const string Answer = """{"done":true,"message":{"content":"Fine."}}""";
        var replies = new Queue<string>(["""{"done":true,"message":{"tool_calls":[{"function":{"name":"ask","arguments":{"prompt":"Go."}}}]}}""", Answer, Answer]);
        await RunAsync(RecordingMode.Record, "Be brief.");

        Assert.Contains("got \"Be kind.\"", (await Assert.ThrowsAsync<ReplayException>(() => RunAsync(RecordingMode.Replay, "Be kind."))).Message);

        async Task RunAsync(RecordingMode mode, string instructions)
        {
            using var recording = new RecordingHandler(scratch["run.json"], mode) { InnerHandler = new Host(_ => Host.Json(replies.Dequeue())) };
            var providers = new ProviderRegistry(new HttpClient(recording)) { DefaultModel = "ollama/m", Variables = recording.CreateRegistry(Host.Keys).Variables };
            Tool helper = Steps.Scope(new() { Instructions = instructions }, Steps.Model()).AsTool("ask", "Asks.");
            await Steps.Scope(new() { Tools = [helper] }, Steps.Model()).RunAsync("Hi.", new() { Providers = providers });
        }
    }

    [Fact]
    public async Task A_stream_replays_with_the_same_deltas()
    {
        using var scratch = new Scratch();
        var host = new Host(_ => new StringContent(
            """
            data: {"choices":[{"delta":{"content":"Thr"}}]}

            data: {"choices":[{"delta":{"content":"ee."},"finish_reason":"stop"}]}

            data: [DONE]
            """,
            null,
            "text/event-stream"));

        foreach (RecordingMode mode in new[] { RecordingMode.Record, RecordingMode.Replay })
        {
            using var recording = new RecordingHandler(scratch["run.json"], mode) { InnerHandler = host };
            List<RunEvent> events = await Steps.Model("groq/m").StreamAsync("1 + 2?", new() { Providers = recording.CreateRegistry(Host.Keys) }).ToListAsync();

            Assert.Equal(["Thr", "ee."], events.OfType<TextDelta>().Select(delta => delta.Text));
        }

        Assert.Single(host.Bodies);
    }
}
