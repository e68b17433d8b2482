using System.Text.RegularExpressions;

namespace TypedTools.Providers.Tests;

public class HistoryTests
{
    [Theory]
    [MemberData(nameof(Providers), MemberType = typeof(Samples))]
    public async Task A_saved_conversation_continues_on_every_provider_and_only_its_maker_sees_its_private_parts(string first)
    {
        Message reply = (await new FakeProvider().Answer(Replies.Calls(WireOf(first))).AskAsync(first)).Message;
        Conversation saved = Conversation.FromJson(new Conversation(Message.User("Weather?"), reply, Results(reply)).ToJson());
        foreach (string second in AllModels)
        {
            Sent sent = await FakeProvider.SendAsync(second, Ask([.. saved.History]) with { Tools = [Weather] });
            bool goesBack = first == second && !first.StartsWith("groq", StringComparison.Ordinal);
            Assert.Equal(goesBack ? Replies.Calls(WireOf(first)).AsSpan().Count("PRIVATE") : 0, sent.Text.AsSpan().Count("PRIVATE"));

            IReadOnlyList<Message> read = CheckSound(sent);
            Assert.Equal(["Weather?", "Let me look.", "sunny\nsunny"], read.Select(message => message.Text));
            Assert.Equal(["""{"city":"Oslo"}""", """{"city":"Rome"}"""], read[1].ToolCalls.Select(call => call.Json()));
            string legal = second.Split('/')[0] switch
            {
                _ when first == second => ".",
                "mistral" => "^[a-zA-Z0-9]{9}$",
                "openai-chat" or "azure" => "^.{1,40}$",
                "anthropic" or "openrouter" => "^[a-zA-Z0-9_-]+$",
                _ => "^.{1,64}$",
            };
            Assert.All(read[1].ToolCalls, call => Assert.Matches(legal, call.Id));
            Assert.True(first != second || first == Ollama || reply.ToolCalls.Select(call => call.Id).SequenceEqual(read[1].ToolCalls.Select(call => call.Id)));
        }
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_conversation_that_the_first_release_stored_still_sends_its_signatures(string model)
    {
        Conversation stored = Conversation.FromJson(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Fixtures", "conversation-1.0.json")));
        Sent sent = await FakeProvider.SendAsync(model, Ask([.. stored.History]));
        Assert.Equal(Replies.Calls(WireOf(model)).AsSpan().Count("PRIVATE"), sent.Text.AsSpan().Count("PRIVATE"));
    }

    [Theory]
    [MemberData(nameof(Providers), MemberType = typeof(Samples))]
    public async Task Any_history_goes_out_with_one_result_for_each_call_and_legal_names(string model)
    {
        var random = new Random(11);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Id() => Pick("a", "b", "", "call.0:é", new string('x', 90));
        ContentPart Part() => random.Next(4) switch
        {
            0 => Pick("text", "", " ", "half \ud83d"),
            1 => new ReasoningPart("unowned"),
            _ => Call(Id(), Pick("weather", "files.read", "", new string('n', 70)), Pick("{}", """{"a":1}""", "", "null", "[1]", """{"a":"hal""")),
        };
        for (int i = 0; i < 40; i++)
        {
            Message[] history = [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => random.Next(6) switch
            {
                0 => Message.User(Pick("Hello", "", " ")),
                1 => Message.System("Summary"),
                2 => Message.Tool(new ToolResultPart(Id(), "other", [Pick("done", "")], isError: random.Next(2) == 0)),
                _ => Message.Assistant(Enumerable.Range(0, random.Next(4)).Select(_ => Part())),
            })];
            Sent sent = await FakeProvider.SendAsync(model, Ask(history));
            IReadOnlyList<Message> read = CheckSound(sent);
            Assert.Equal(history.Sum(message => message.ToolCalls.Count), read.Sum(message => message.ToolCalls.Count));
            Assert.DoesNotContain("unowned", sent.Text);
            if (model is Claude or Gemini)
            {
                Assert.Equal((MessageRole.User, false), (read.First(message => message.Role != MessageRole.System).Role, read[^1].Role == MessageRole.Assistant));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Wires), MemberType = typeof(Samples))]
    public async Task A_name_that_providers_refuse_is_mapped_and_mapped_back(string model)
    {
        Tool[] tools = [.. ((string[])["files.read", "files_read", "files/read", new('n', 70), new('n', 71), "1st", "天気"]).Select(name => Weather.WithName(name))];
        Sent sent = await FakeProvider.SendAsync(model, Ask(new(), tools));
        string[] names = sent.Body["tools"].Under("name");
        Assert.Equal(tools.Length, names.Distinct().Count(name => Regex.IsMatch(name, "^[a-zA-Z_][a-zA-Z0-9_-]{0,63}$")));
        foreach ((Tool tool, string name) in tools.Zip(names))
        {
            FakeProvider provider = new FakeProvider().Answer(Replies.Calls(sent.Wire, streamed: true).Replace("\"weather\"", $"\"{name}\""));
            ModelReply reply = await provider.AskAsync(model, Ask(new(), tools), streamed: true);
            Assert.Equal([tool.Name], reply.Message.ToolCalls.Select(call => call.Name).Concat(provider.Deltas.Select(delta => delta.ToolName)).OfType<string>().Distinct());
        }
    }

    [Theory]
    [InlineData(Claude, "messages", "user assistant user")]
    [InlineData(Gemini, "contents", "user model user")]
    [InlineData(Ollama, "messages", "user assistant user")]
    [InlineData("mistral/small", "messages", "user assistant user")]
    [InlineData(Chat, "messages", "user assistant")]
    public async Task A_history_that_ends_with_the_assistant_asks_for_a_new_answer(string model, string list, string roles) =>
        Assert.Equal(roles.Split(' '), (await FakeProvider.SendAsync(model, Ask(Message.User("Hi"), Message.Assistant("Draft")))).Body[list].Under("role"));

    [Fact]
    public async Task A_turn_that_Anthropic_paused_goes_back_as_it_is()
    {
        FakeProvider provider = new FakeProvider().Answer("""{"content":[{"type":"server_tool_use","id":"srvtoolu_1","name":"web_search","input":{}}],"stop_reason":"pause_turn"}""");
        Conversation result = await Steps.Model(Claude).RunAsync("Search.", new() { Providers = provider.Registry });
        Assert.Equal(["user", "assistant"], provider.Requests[1].Body.Under("role"));
        Assert.Equal("Hi", result.Text);
    }

    [Fact]
    public async Task A_foreign_call_gets_what_Gemini_DeepSeek_and_Mistral_need_around_it()
    {
        Message asking = Message.Assistant(Call("a"), Call("b"));
        ModelRequest request = Ask(Message.User("Go"), asking, Results(asking), Message.User("And?"));
        Assert.Equal("skip_thought_signature_validator"u8.ToArray(), Convert.FromBase64String(Assert.Single((await FakeProvider.SendAsync(Gemini, request)).Body.Under("thoughtSignature"))));
        Assert.Equal([""], (await FakeProvider.SendAsync("deepseek/v4", request)).Body.Under("reasoning_content"));
        Assert.Equal(["user", "assistant", "tool", "tool", "assistant", "user"], (await FakeProvider.SendAsync("mistral/small", request)).Body.Under("role"));
    }

    [Fact]
    public async Task OpenAIs_reasoning_is_left_out_with_the_item_that_followed_it()
    {
        Message reply = (await new FakeProvider().Answer(Replies.Calls(WireFormat.Responses)).AskAsync(Responses)).Message;
        foreach (Message edited in (Message[])[Message.Assistant(reply.Parts[0]), Message.Assistant(reply.Parts[0], "Rewritten"), Message.Assistant(reply.Parts.Skip(1))])
        {
            Assert.Empty((await FakeProvider.SendAsync(Responses, Ask(Message.User("Go"), edited))).Body.Under("id", "encrypted_content"));
        }
    }

    private static IReadOnlyList<Message> CheckSound(Sent sent)
    {
        Specs.Check(sent);
        IReadOnlyList<Message> read = new WireConverter(sent.Wire).FromJson(sent.Text);
        ToolCall[] calls = [.. read.SelectMany(message => message.ToolCalls)];
        Assert.NotEmpty(read);
        Assert.Equal(calls.Length, calls.DistinctBy(call => call.Id).Count());
        Assert.All(calls, call => Assert.Matches("^[a-zA-Z0-9_-]{1,64}$", call.Name));
        Assert.All(calls, call => Assert.IsType<JsonObject>(JsonNode.Parse(call.Json())));
        for (int i = 0; i <= read.Count; i++)
        {
            Assert.Equal(read.ElementAtOrDefault(i - 1)?.ToolCalls.Select(call => call.Id) ?? [], read.ElementAtOrDefault(i)?.ToolResults.Select(result => result.CallId) ?? []);
        }

        return read;
    }
}
