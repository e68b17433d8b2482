namespace TypedTools.Providers.Tests;

/// <summary>Replies of our own in each wire's shape.</summary>
internal static class Replies
{
    public static string Events(params IEnumerable<string> events) => string.Concat(events.Select(data => $"data: {data}\n\n"));

    public static string Delta(string delta, string finish = null) => $$"""{"choices":[{"index":0,"delta":{{delta}},"finish_reason":{{Quote(finish)}}}]}""";

    public static string Quote(string text) => text is null ? "null" : JsonValue.Create(text).ToJsonString();

    public static string Text(WireFormat wire, string text) => (wire switch
    {
        WireFormat.ChatCompletions => """{"choices":[{"message":{"role":"assistant","content":TEXT},"finish_reason":"stop"}]}""",
        WireFormat.Responses => """{"status":"completed","output":[{"type":"message","id":"msg_0","role":"assistant","content":[{"type":"output_text","text":TEXT}]}]}""",
        WireFormat.Anthropic => """{"role":"assistant","content":[{"type":"text","text":TEXT}],"stop_reason":"end_turn"}""",
        WireFormat.Gemini => """{"candidates":[{"content":{"role":"model","parts":[{"text":TEXT}]},"finishReason":"STOP"}]}""",
        _ => """{"message":{"role":"assistant","content":TEXT},"done":true,"done_reason":"stop"}""",
    }).Replace("TEXT", Quote(text), StringComparison.Ordinal);

    /// <summary>Thinks "PRIVATE thought", says "Let me look.", and calls weather for Oslo and Rome. It reads 30 tokens and writes 12.</summary>
    public static string Calls(WireFormat wire, bool streamed = false) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", $"{wire}.{(streamed ? "stream.txt" : "json")}"));
}
