namespace TypedTools.Providers.Tests;

internal static class Samples
{
    public const string Chat = "openai-chat/gpt-5-mini";
    public const string Responses = "openai/gpt-5-mini";
    public const string Claude = "anthropic/claude-sonnet-4-5";
    public const string Gemini = "google/gemini-3-flash-preview";
    public const string Ollama = "ollama/qwen3";

    public static readonly string[] AllModels =
    [
        Chat, Responses, Claude, Gemini, Ollama, "xai/grok-4", "groq/llama-4", "deepseek/deepseek-v4-flash", "mistral/mistral-small-latest",
        "openrouter/anthropic/claude-sonnet-4.5", "fireworks/accounts/fireworks/models/kimi", "azure/gpt-4o", "other/some-model",
    ];

    public static TheoryData<string> Wires => [Chat, Responses, Claude, Gemini, Ollama];

    public static TheoryData<string> Providers => [.. AllModels];

    public static Tool Weather { get; } = ToolOf("""{"type":"object","properties":{"city":{"type":"string"}},"required":["city"]}""", "weather");

    public static Media Png { get; } = Media.Image(new byte[] { 0x89, (byte)'P', (byte)'N', (byte)'G', 1, 2, 3, 0xFF, 0xFE, 0xFD });

    public static Media Pdf { get; } = Media.Document("%PDF-1.7 invoice"u8.ToArray(), fileName: "invoice.pdf");

    public static Media Wav { get; } = Media.Audio("RIFF1234WAVEfmt "u8.ToArray());

    public static WireFormat WireOf(string model) => model switch
    {
        Responses => WireFormat.Responses,
        Claude => WireFormat.Anthropic,
        Gemini => WireFormat.Gemini,
        Ollama => WireFormat.Ollama,
        _ => WireFormat.ChatCompletions,
    };

    public static ModelRequest Ask(params Message[] messages) => new() { Messages = messages.Length > 0 ? messages : [Message.User("Hello")] };

    public static ModelRequest Ask(ModelSettings settings, params Tool[] tools) => Ask() with { Settings = settings, Tools = tools };

    public static Tool ToolOf(string schema, string name = "probe") =>
        Tool.FromSchema(name, "Does it.", Encoding.UTF8.GetBytes(schema), (arguments, _, _) => new(ToolResult.FromText("got " + Encoding.UTF8.GetString(arguments.Span))));

    public static ToolCall Call(string id, string name = "weather", string arguments = """{"city":"Oslo"}""") => new(id, name, Encoding.UTF8.GetBytes(arguments));

    public static Message Results(Message asking, params ContentPart[] content) =>
        Message.Tool(asking.ToolCalls.Select(call => new ToolResultPart(call.Id, call.Name, content.Length > 0 ? content : ["sunny"])));

    public static string Json(this ToolCall call) => Encoding.UTF8.GetString(call.Arguments.Span);

    public static string Reasoning(this Message message) => string.Concat(message.Parts.OfType<ReasoningPart>().Select(part => part.Text));

    public static void AssertJson(string expected, JsonNode actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), $"Expected {expected}\nbut got  {actual?.ToJsonString()}");

    /// <summary>Every string in some JSON, with the name that it stands under.</summary>
    public static IEnumerable<(string Name, string Value)> Strings(this JsonNode json, string name = "") => json switch
    {
        JsonObject properties => properties.SelectMany(property => property.Value.Strings(property.Key)),
        JsonArray items => items.SelectMany(item => item.Strings(name)),
        JsonValue value when value.TryGetValue(out string text) => [(name, text)],
        _ => [],
    };

    public static string[] Under(this JsonNode json, params string[] names) => [.. json.Strings().Where(found => names.Contains(found.Name)).Select(found => found.Value)];

    /// <summary>Follows a path such as <c>messages/0/content</c>.</summary>
    public static JsonNode At(this JsonNode json, string path) => path.Split('/').Aggregate(json, (node, step) => node is JsonArray items ? items[int.Parse(step, provider: null)] : node?[step]);
}
