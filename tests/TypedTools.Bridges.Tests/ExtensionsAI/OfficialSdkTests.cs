using System.ClientModel;
using System.ClientModel.Primitives;
using System.Net;
using System.Text.Json;
using Anthropic;
using Anthropic.Exceptions;
using Microsoft.Extensions.AI;
using OpenAI;

namespace TypedTools.Bridges.Tests;

/// <summary>Our loop over the providers' own clients, which read recorded traffic.</summary>
public sealed class OfficialSdkTests
{
    private const string Nowhere = "http://sdk.invalid";

    [Theory]
    [InlineData("openai-chat/openai-dbos-agent-with-hitl-tool")]
    [InlineData("openai-chat/openai-gpt-5-multi-tool-streaming")]
    [InlineData("openai-responses/openai-function-calling-gpt-5-nano-can-use-parallel-tool-calls")]
    [InlineData("openai-responses/openai-withsummarythinking-gpt-5-thinking")]
    [InlineData("openai-responses/openai-withsummarythinking-gpt-5-thinking-streaming")]
    [InlineData("anthropic/anthropic-tool-with-thinking")]
    [InlineData("anthropic/anthropic-think-tool-with-other-tools-think-tool-with-other-tools")]
    [InlineData("anthropic/anthropic-thinkingwithcachecontrol-claude-sonnet-4-thinking-streaming")]
    [InlineData("anthropic/anthropic-withcachecontrol-claude-sonnet-4-multi-tool-streaming")]
    public async Task A_recorded_tool_conversation_runs_to_its_end(string recording)
    {
        JsonNode[] exchanges = Load(recording);
        JsonNode[] expected = [.. exchanges.Select(exchange => exchange["expect"])];
        JsonNode[] calls = [.. expected.SelectMany(reply => reply["tool_calls"].AsArray())];
        using var handler = new CannedHandler([.. exchanges.Select(exchange => exchange["response"])]);
        ToolSet tools = new(calls.Select(call => (string)call["name"]).Distinct().Select(name => Running(name, (_, call, _) => new(ToolResult.FromText($"answer to {call.CallId}")))));

        (Conversation result, string streamed) = await RunAsync(Scope(new() { Tools = tools }, Model(ModelOf(recording, handler))), exchanges);

        Message[] replies = [.. result.History.Where(message => message.Role == MessageRole.Assistant)];
        Assert.Equal(StopReason.Completed, result.StopReason);
        Assert.Equal(expected.Select(reply => (string)reply["text"]), replies.Select(reply => reply.Text));
        Assert.Equal(expected.Select(reply => (string)reply["reasoning"]), replies.Select(reply => string.Concat(reply.Parts.OfType<ReasoningPart>().Select(part => part.Text))));
        Assert.Equal(IsStreamed(exchanges) ? string.Concat(replies.Select(reply => reply.Text)) : "", streamed);
        Assert.Equal(calls.Select(call => call["arguments"]), replies.SelectMany(reply => reply.ToolCalls).Select(call => JsonNode.Parse(call.Arguments.Span)), JsonNode.DeepEquals);
        Assert.All(calls, call => Assert.Contains($"answer to {call["id"]}", handler.Requests[^1]));

        // Anthropic's own figure leaves out cached tokens.
        long cached = recording.StartsWith("anthropic", StringComparison.Ordinal) ? result.Usage.CachedTokens + result.Usage.CacheWriteTokens : 0;
        Assert.Equal(
            (expected.Sum(reply => (long)reply["input_tokens"]), expected.Sum(reply => (long)reply["output_tokens"])),
            (result.Usage.InputTokens - cached, result.Usage.OutputTokens));
    }

    [Theory]
    [InlineData("anthropic/anthropic-tool-with-thinking", "signature")]
    [InlineData("anthropic/anthropic-thinkingwithcachecontrol-claude-sonnet-4-thinking-streaming", "signature")]
    [InlineData("openai-responses/openai-withsummarythinking-gpt-5-thinking", "encrypted_content")]
    [InlineData("openai-responses/openai-withsummarythinking-gpt-5-thinking-streaming", "encrypted_content")]
    public async Task Signed_reasoning_goes_back_after_a_paused_run_is_saved_and_loaded(string recording, string field)
    {
        JsonNode[] exchanges = Load(recording);
        using var handler = new CannedHandler([.. exchanges.Select(exchange => exchange["response"])]);
        Tool guarded = Returning((string)exchanges[0]["expect"]["tool_calls"][0]["name"], ToolResult.FromText("ok")).WithApproval();
        IChatModel model = ModelOf(recording, handler);
        (Conversation paused, _) = await RunAsync(Scope(new() { Tools = [guarded] }, Model(model)), exchanges);

        Message reply = Conversation.FromJson(paused.ToJson()).History[1];
        await model.GenerateAsync(new()
        {
            Messages = [Message.User("Go."), reply, Message.Tool(new ToolResultPart(reply.ToolCalls[0].Id, guarded.Name, ["ok"]))],
            OnDelta = IsStreamed(exchanges) ? _ => default : null,
        });

        string signature = Assert.Single(Find(JsonNode.Parse(handler.Requests[1]), field));
        Assert.True(signature.Length > 20);
        Assert.Contains(signature, (string)exchanges[0]["response"]["body"]);
    }

    [Theory]
    [InlineData("anthropic/anthropic-error-identity-edge-auth-rejection-carries-identity")]
    [InlineData("openai-responses/openai-error-handles-invalid-api-keys-gracefully")]
    public async Task A_refused_key_is_told_by_the_sdks_own_exception(string recording)
    {
        JsonNode exchange = Load(recording)[0];
        using var handler = new CannedHandler(exchange["response"]);

        ProviderException failure = await Assert.ThrowsAsync<ProviderException>(() => Model(ModelOf(recording, handler)).RunAsync("Hi."));

        Assert.Equal((ProviderErrorKind.Authentication, HttpStatusCode.Unauthorized), (failure.Kind, failure.StatusCode));
        Assert.Contains((string)exchange["expect"]["error"], failure.Message);
    }

    private static JsonNode[] Load(string recording) => [.. JsonNode.Parse(File.ReadAllText(Needs.Data($"recordings/{recording}.json")))["exchanges"].AsArray()];

    private static bool IsStreamed(JsonNode[] exchanges) => (bool?)exchanges[0]["request"]["body"]["stream"] == true;

    private static IEnumerable<string> Find(JsonNode node, string field) => node switch
    {
        JsonObject item when item[field]?.GetValueKind() == JsonValueKind.String => [(string)item[field]],
        JsonObject item => item.SelectMany(property => Find(property.Value, field)),
        JsonArray items => items.SelectMany(item => Find(item, field)),
        _ => [],
    };

    private static async Task<(Conversation Result, string Streamed)> RunAsync(Step step, JsonNode[] exchanges)
    {
        if (!IsStreamed(exchanges))
        {
            return (await step.RunAsync("Go."), "");
        }

        List<RunEvent> events = await step.StreamAsync("Go.").ToListAsync();
        return (((RunCompleted)events[^1]).Conversation, string.Concat(events.OfType<TextDelta>().Select(delta => delta.Text)));
    }

    private static IChatModel ModelOf(string recording, CannedHandler handler)
    {
        var http = new HttpClient(handler);
        var openAI = new OpenAIClient(new ApiKeyCredential("key"), new() { Endpoint = new(Nowhere), Transport = new HttpClientPipelineTransport(http) });
        IChatClient client = recording.Split('/')[0] switch
        {
            "anthropic" => new AnthropicClient { ApiKey = "key", BaseUrl = Nowhere, HttpClient = http }.AsIChatClient("claude-sonnet-4-5"),
            "openai-chat" => openAI.GetChatClient("gpt-5").AsIChatClient(),
#pragma warning disable OPENAI001 // The SDK marks its Responses client as experimental.
            _ => openAI.GetResponsesClient().AsIChatClient("gpt-5"),
#pragma warning restore OPENAI001
        };
        return client.AsChatModel(new()
        {
            GetStatusCode = failure => (failure as AnthropicApiException)?.StatusCode ?? (HttpStatusCode?)(failure as ClientResultException)?.Status,
        });
    }
}
