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
    public async Task A_run_with_tools_replays_without_a_key_on_every_wire(string prefix, string call, string answer)
    {
        using var scratch = new Scratch();
        var replies = new Queue<string>([call, answer]);
        Step step = Shop.With(Steps.Model(prefix + "/m"));
        using var recorder = new RecordingHandler(scratch["run.json"], RecordingMode.Record) { InnerHandler = new Host(_ => Host.Json(replies.Dequeue())) };
        await step.RunAsync("1 + 2?", new() { Providers = recorder.CreateRegistry(Host.Keys) });
        using var player = new RecordingHandler(scratch["run.json"], RecordingMode.Replay);
        var options = new RunOptions { Providers = player.CreateRegistry(_ => null) };

        Assert.Contains("\"1 + 3?\"", (await Assert.ThrowsAsync<ReplayException>(() => step.RunAsync("1 + 3?", options))).Message);
        Conversation result = await step.RunAsync("1 + 2?", options);

        Assert.Equal(("3", "Three.", 0), (result.History[2].Text, result.Text, player.Remaining));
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
