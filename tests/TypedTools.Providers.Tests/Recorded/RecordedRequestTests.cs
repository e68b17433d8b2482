namespace TypedTools.Providers.Tests;

public class RecordedRequestTests
{
    private static readonly string[] HistoryKeys = ["messages", "input", "contents", "system", "instructions", "systemInstruction"];
    private static readonly string[] Signatures = ["signature", "thoughtSignature", "thought_signature", "encrypted_content", "data", "reasoning_content", "reasoning"];
    private static readonly string[] Ids = ["id", "call_id", "tool_call_id", "tool_use_id"];

    [Theory]
    [MemberData(nameof(Recording.Folders), MemberType = typeof(Recording))]
    public Task A_follow_up_carries_the_recorded_ids_results_and_signatures(string folder)
    {
        List<Recording> all = Recording.In(folder);
        var turns = all.Zip(all.Skip(1)).Where(pair => pair.First.File == pair.Second.File && pair.First.Succeeded && pair.Second.Succeeded && pair.First.Expect["tool_calls"].AsArray().Count > 0
            && History(pair.Second.Request).Count > History(pair.First.Request).Count && pair.Second.Request["previous_response_id"] is null);
        return Recording.CheckAllAsync(turns, async pair =>
        {
            (Recording first, Recording next) = pair;
            FakeProvider provider = first.Replay();
            Message reply = (await provider.AskAsync(first.Model, streamed: first.IsStreamed)).Message;
            IReadOnlyList<Message> before = first.Converter.FromJson(first.Request.ToJsonString());
            ToolResultPart[] recorded = [.. next.Converter.FromJson(next.Request.ToJsonString()).SelectMany(message => message.ToolResults).Skip(before.Sum(message => message.ToolResults.Count))];
            Message results = Message.Tool(reply.ToolCalls.Select((call, i) =>
                new ToolResultPart(call.Id, call.Name, (recorded.FirstOrDefault(result => result.CallId == call.Id) ?? recorded[i]).Content)));

            await provider.AskAsync(first.Model, Ask([.. Saved(before), .. Saved([reply, results])]));

            JsonNode ours = provider.Requests[1].Body;
            Assert.All(first.Expect["tool_calls"].Under("id").Intersect(next.Request.Under(Ids)), id => Assert.True(ours.Under(Ids).Count(sent => sent == id) >= 2, $"{id} lacks its call or its result."));
            Assert.All(results.ToolResults.Where(result => result.Text.Length > 0), result => Assert.Contains(ours.Strings(), sent => sent.Value.Contains(result.Text, StringComparison.Ordinal)));
            string[] issued = [.. next.Request.Under(Signatures).Select(Standard).Where(signature => signature.Length > 0 && Gave(first, signature))];
            Assert.Empty(issued.Except(ours.Under(Signatures).Select(Standard)));
            if (first.Host is "api.openai.com" or "generativelanguage.googleapis.com" or "localhost:11434" && first.Prefix != "other")
            {
                Specs.Check(provider.Requests[1]);
            }
        });
    }

    [Theory]
    [MemberData(nameof(Recording.Folders), MemberType = typeof(Recording))]
    public Task A_recorded_request_read_in_and_written_back_loses_no_content(string folder) =>
        Recording.CheckAllAsync(Recording.In(folder).Where(recording => recording is { Status: 200, Request: not null } && recording.Request["previous_response_id"] is null), recording =>
        {
            string once = recording.Converter.ToJson(recording.Converter.FromJson(recording.Request.ToJsonString()));
            string[] written = [.. JsonNode.Parse(once).Strings().Select(found => Standard(found.Value))];
            IEnumerable<(string Name, string Value)> content = HistoryKeys.SelectMany(key => recording.Request[key].Strings(key)).Where(found => IsContent(found.Name, found.Value));
            Assert.Empty(content.Where(found => !written.Any(text => text.Contains(Standard(found.Value), StringComparison.Ordinal) || text.Contains(Standard(Replies.Quote(found.Value)), StringComparison.Ordinal)))
                .Select(found => $"{found.Name}={found.Value}"));
            Assert.Equal(once, recording.Converter.ToJson(recording.Converter.FromJson(once)));
            return Task.CompletedTask;
        });

    [Theory]
    [MemberData(nameof(Recording.Folders), MemberType = typeof(Recording))]
    public Task A_recorded_conversation_and_its_tools_are_valid_on_every_other_wire(string folder) =>
        Recording.CheckAllAsync(Recording.In(folder).Where(recording => recording is { Status: 200, Request: not null }).GroupBy(recording => recording.File, (_, file) => file.Last()), async recording =>
        {
            ModelRequest request = Ask([.. recording.Converter.FromJson(recording.Request.ToJsonString())]) with { Tools = ToolsOf(recording.Request), Settings = new() { MediaPlaceholders = true } };
            foreach (string model in Wires.Select(row => row.Data).Where(model => WireOf(model) != recording.Wire))
            {
                Specs.Check(await FakeProvider.SendAsync(model, request));
            }
        });

    private static JsonArray History(JsonNode request) => (request?["messages"] ?? request?["input"] ?? request?["contents"]) as JsonArray ?? [];

    private static IReadOnlyList<Message> Saved(IEnumerable<Message> messages) => Conversation.FromJson(new Conversation(messages).ToJson()).History;

    // Some clients write base64 back in the URL-safe alphabet.
    private static string Standard(string text) => text.Replace('-', '+').Replace('_', '/');

    private static bool Gave(Recording recording, string signature) =>
        Standard(recording.Body.Replace("\\/", "/", StringComparison.Ordinal)).Contains(signature, StringComparison.Ordinal) || signature == Standard((string)recording.Expect["reasoning"]);

    /// <summary>Leaves out structure, defaults, cache markers, and the ids that Responses gives its items.</summary>
    private static bool IsContent(string name, string value) =>
        name is not ("role" or "type" or "status" or "ttl" or "mode") && (name, value) is not (("detail", "auto") or ("arguments", "null")) && !(name == "id" && value.Split('_')[0] is "fc" or "msg");

    private static Tool[] ToolsOf(JsonNode request) =>
    [
        .. from entry in request["tools"] as JsonArray ?? []
           from tool in entry["functionDeclarations"]?.AsArray().AsEnumerable() ?? [entry["function"] ?? entry]
           let schema = tool["parametersJsonSchema"] ?? tool["parameters_json_schema"] ?? tool["input_schema"] ?? (entry["functionDeclarations"] is null ? tool["parameters"] : null)
           where schema is JsonObject
           select ToolOf(schema.ToJsonString(), (string)tool["name"]).WithStrict(),
    ];
}
