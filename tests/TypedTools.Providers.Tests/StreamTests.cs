using static TypedTools.Providers.Tests.Replies;

namespace TypedTools.Providers.Tests;

public class StreamTests
{
    public static TheoryData<string, string[]> Fragments => new()
    {
        { "a shared index", [Piece(0, "a", "f", """{"x":"""), Piece(0, null, null, "1}"), Piece(0, "b", "g", """{"y":"""), Piece(0, null, null, "2}")] },
        { "no index", [Piece(null, "a", "f", """{"x":"""), Piece(null, null, null, "1}"), Piece(null, "b", "g", """{"y":2}""")] },
        { "interleaved indexes", [Piece(0, "a", "f", ""), Piece(1, "b", "g", """{"y":"""), Piece(0, null, null, """{"x":1}"""), Piece(1, null, null, "2}")] },
        { "interleaved ids", [Piece(0, "a", "f", """{"x":"""), Piece(0, "b", "g", """{"y":"""), Piece(0, "a", null, "1}"), Piece(0, "b", null, "2}")] },
        { "empty strings", [Piece(0, "a", "f", """{"x":"""), Piece(0, "", "", "1}"), Piece(1, "b", "g", ""), Piece(1, "", "", """{"y":2}"""), Piece(2, "", "", "")] },
        { "a repeated id and name", [Piece(0, "a", "f", """{"x":"""), Piece(0, "a", "f", "1}"), Piece(0, "a", "f", ""), Piece(1, "b", "g", """{"y":2}""")] },
        { "a new id on each piece", [Piece(0, "a", "f", """{"x":"""), Piece(0, "z", null, "1}"), Piece(1, "b", "g", """{"y":2}""")] },
        { "a late id and name", [Piece(0, null, null, """{"x":"""), Piece(0, "a", "f", "1}"), Piece(1, "b", null, ""), Piece(1, null, "g", """{"y":2}""")] },
    };

    [Theory]
    [MemberData(nameof(Fragments))]
    public async Task Calls_arrive_separate_and_intact_with(string quirk, string[] pieces)
    {
        ModelReply reply = await ReadAsync([.. pieces, Delta("{}", "stop")]);
        Assert.Equal($$"""{{quirk}}: a f {"x":1}, b g {"y":2}""", $"{quirk}: {string.Join(", ", reply.Message.ToolCalls.Select(call => $"{call.Id} {call.Name} {call.Json()}"))}");
        Assert.Equal(FinishReason.ToolCalls, reply.FinishReason);
    }

    [Fact]
    public async Task Calls_with_no_id_get_their_own_even_at_one_index()
    {
        IReadOnlyList<ToolCall> calls = (await ReadAsync(Piece(0, "", "f", """{"x":1}"""), Piece(0, "", "f", """{"x":2}"""), Piece(0, null, "g", null), "[DONE]")).Message.ToolCalls;
        Assert.Equal(["""{"x":1}""", """{"x":2}""", "{}"], calls.Select(call => call.Json()));
        Assert.Equal(3, calls.Select(call => call.Id).Where(id => id.Length > 0).Distinct().Count());
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_whole_reply_and_a_stream_give_the_same_message_and_usage(string model)
    {
        FakeProvider provider = new FakeProvider().Answer(Calls(WireOf(model))).Answer(new Trickle(Calls(WireOf(model), streamed: true), step: 7));
        ModelReply whole = await provider.AskAsync(model);
        ModelReply streamed = await provider.AskAsync(model, streamed: true);

        static string Stored(ModelReply reply) => reply.Message.ToolCalls.Aggregate(new Conversation(reply.Message).ToJson(), (json, call) => json.Replace(call.Id, "id"));
        Assert.Equal(Stored(whole), Stored(streamed));
        Assert.Equal(whole with { Message = null }, streamed with { Message = null });
        Assert.Equal((30, 12, FinishReason.ToolCalls, "m"), (whole.Usage.InputTokens, whole.Usage.OutputTokens, whole.FinishReason, whole.Model));
        Assert.Equal(model == Ollama ? (0, 0) : (10, 4), (whole.Usage.CachedTokens, whole.Usage.ReasoningTokens));
        Assert.Equal(["Let me look.", "PRIVATE thought", """{"city":"Oslo"}{"city":"Rome"}"""], Enum.GetValues<DeltaKind>().Select(provider.Streamed));
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_stream_that_ends_early_is_an_error_wherever_it_is_cut(string model)
    {
        string stream = Calls(WireOf(model), streamed: true);
        int ending = stream.LastIndexOf(WireOf(model) switch { WireFormat.ChatCompletions => "\"tool_calls\"}", WireFormat.Anthropic => "message_stop", _ => "}" }, StringComparison.Ordinal);
        for (int length = 0; length <= ending; length += 11)
        {
            Assert.Equal(ProviderErrorKind.Unavailable, (await new FakeProvider().Answer(stream[..length]).FailAsync(model, streamed: true)).Kind);
        }
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_server_that_ignores_the_stream_flag_still_feeds_the_deltas(string model)
    {
        FakeProvider provider = new FakeProvider().Answer(Calls(WireOf(model)), 200, ("content-type", "application/json"));
        await provider.AskAsync(model, streamed: true);
        Assert.Equal("Let me look.", provider.Streamed(DeltaKind.Text));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public async Task Events_may_have_a_byte_order_mark_comments_several_lines_and_no_last_line_break(string end)
    {
        string body = "\uFEFF: hello\n\nid: 1\ndata:{\"choices\":\ndata: [{\"delta\":{\"content\":\"é😀\"}}]}\n\ndata:\n\ndata: " + Delta("{}", "stop");
        Assert.Equal("é😀", (await new FakeProvider().Answer(new Trickle(body.Replace("\n", end), step: 1)).AskAsync(Chat, streamed: true)).Message.Text);
    }

    [Fact]
    public async Task A_character_split_between_two_events_is_joined() =>
        Assert.Equal("a😀\n", (await ReadAsync(Delta("""{"content":"a\ud83d"}"""), Delta("""{"content":"\ude00\n"}""", "stop"))).Message.Text);

    [Fact]
    public async Task Only_the_first_choice_is_read() =>
        Assert.Equal("a", (await ReadAsync("""{"choices":[{"delta":{"content":"b"},"index":1},{"delta":{"content":"a"},"index":0}]}""", "[DONE]")).Message.Text);

    [Fact]
    public async Task One_call_may_come_in_a_hundred_thousand_pieces()
    {
        ModelReply reply = await ReadAsync([Piece(0, "a", "f", "{\"x\":\""), .. Enumerable.Repeat(Piece(0, null, "f", "}"), 100_000), Piece(0, null, null, "\"}"), "[DONE]"]);
        Assert.Equal($$"""{"x":"{{new string('}', 100_000)}}"}""", Assert.Single(reply.Message.ToolCalls).Json());
    }

    [Theory]
    [InlineData(Chat, """{"choices":[{"message":{"tool_calls":[{"id":"a","function":{"name":"f","arguments":""}}]},"finish_reason":"length"}]}""")]
    [InlineData(Chat, """{"choices":[{"message":{"tool_calls":[{"id":"a","function":{"name":"f"}}]},"finish_reason":"tool_calls","native_finish_reason":"length"}]}""")]
    [InlineData(Responses, """{"status":"incomplete","incomplete_details":{"reason":"max_output_tokens"},"output":[{"type":"function_call","call_id":"a","name":"f","arguments":""}]}""")]
    [InlineData(Claude, """{"content":[{"type":"tool_use","id":"a","name":"f","input":{"path":"a.txt"}}],"stop_reason":"max_tokens"}""")]
    [InlineData(Gemini, """{"candidates":[{"content":{"parts":[{"functionCall":{"name":"f","args":{}}}]},"finishReason":"MAX_TOKENS"}]}""")]
    public async Task A_call_that_was_cut_off_does_not_look_complete(string model, string body)
    {
        ModelReply reply = await new FakeProvider().Answer(body).AskAsync(model);
        Assert.Equal(FinishReason.MaxTokens, reply.FinishReason);
        Assert.ThrowsAny<System.Text.Json.JsonException>(() => JsonNode.Parse(reply.Message.ToolCalls[0].Json()));
    }

    [Theory]
    [InlineData(Chat, """{"choices":[{"finish_reason":"content_filter"}]}""", FinishReason.ContentFilter)]
    [InlineData(Chat, """{"choices":[{"message":{"refusal":"No."},"finish_reason":"stop"}]}""", FinishReason.Refusal)]
    [InlineData(Responses, """{"status":"incomplete","incomplete_details":{"reason":"content_filter"},"output":[]}""", FinishReason.ContentFilter)]
    [InlineData(Claude, """{"content":[],"stop_reason":"pause_turn"}""", FinishReason.Continue)]
    [InlineData(Claude, """{"content":[],"stop_reason":"model_context_window_exceeded"}""", FinishReason.MaxTokens)]
    [InlineData(Gemini, """{"promptFeedback":{"blockReason":"OTHER"}}""", FinishReason.ContentFilter)]
    [InlineData(Gemini, """{"candidates":[{"finishReason":"MALFORMED_FUNCTION_CALL"}]}""", FinishReason.Other)]
    [InlineData(Ollama, """{"message":{"content":"a"},"done":true,"done_reason":"length"}""", FinishReason.MaxTokens)]
    public async Task Refusals_filters_and_cut_offs_are_finish_reasons(string model, string body, FinishReason expected) =>
        Assert.Equal(expected, (await new FakeProvider().Answer(body).AskAsync(model)).FinishReason);

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_body_that_holds_no_answer_is_not_an_empty_answer(string model)
    {
        foreach (string body in (string[])["{}", "[]", "null", "", "OK", "[DONE]", "data: [DONE]\n\n", """{"choices":[]}"""])
        {
            Assert.Equal(System.Net.HttpStatusCode.OK, (await new FakeProvider().Answer(body).FailAsync(model)).StatusCode);
        }
    }

    [Theory]
    [InlineData("error")]
    [InlineData("insufficient_system_resource")]
    [InlineData("abort")]
    public async Task A_server_that_gives_up_part_of_the_way_is_an_error_and_not_a_call_with_no_arguments(string finish) =>
        Assert.True((await Assert.ThrowsAsync<ProviderException>(() => ReadAsync(Piece(0, "a", "f", ""), Delta("{}", finish), "[DONE]"))).IsTransient);

    [Theory]
    [InlineData("{\n  \"error\": {\n    \"code\": 429,\n    \"message\": \"The cause\"\n  }\n}\n", ProviderErrorKind.Overloaded)]
    [InlineData("The cause", ProviderErrorKind.Unavailable)]
    public async Task A_stream_that_breaks_off_with_a_bare_error_says_what_it_was(string rest, ProviderErrorKind kind)
    {
        ProviderException failure = await new FakeProvider().Answer("id: 1\n" + Events("""{"candidates":[{"content":{"parts":[{"text":"a"}]}}]}""") + rest).FailAsync(Gemini, streamed: true);
        Assert.Equal(kind, failure.Kind);
        Assert.EndsWith(": The cause", failure.Message);
    }

    [Fact]
    public async Task Chunks_are_read_in_full_whether_or_not_they_begin_alike()
    {
        static string Chunk(string head, string text, string tail = "") => $$"""{{{head}},"choices":[{"delta":{"content":"{{text}}"} }]{{tail}}}""";
        string longHead = $"\"id\":\"{new string('x', 500)}\"";

        ModelReply reply = await ReadAsync(
            Chunk("\"created\":1", "a"),
            Chunk("\"created\":1", "b"),
            Chunk("\"created\":12,\"model\":\"late\"", "c"),
            Chunk(longHead, "d"),
            Chunk(longHead, "e"),
            Chunk("\"created\":1", "f"),
            Chunk("\"created\":1", "g", ""","x_groq":{"usage":{"prompt_tokens":7}}"""),
            "[DONE]");
        Assert.Equal("abcdefg late 7", $"{reply.Message.Text} {reply.Model} {reply.Usage.InputTokens}");

        ProviderException failure = await Assert.ThrowsAsync<ProviderException>(
            () => ReadAsync(Chunk("\"created\":1", "a"), Chunk("\"created\":1", "b", ""","error":{"message":"The cause"}"""), "[DONE]"));
        Assert.Contains("The cause", failure.Message);
    }

    private static Task<ModelReply> ReadAsync(params string[] events) => new FakeProvider().Answer(Events(events)).AskAsync(Chat, streamed: true);

    private static string Piece(int? index, string id, string name, string arguments) =>
        Delta($$"""{"tool_calls":[{ {{(index is null ? "" : $"\"index\":{index},")}}"id":{{Quote(id)}},"type":"","function":{"name":{{Quote(name)}},"arguments":{{Quote(arguments)}} } }]}""");
}
