using System.Net;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TypedTools.Benchmarks;

/// <summary>A Chat Completions server in memory. It reads each request to its end, and sends the call and the answer in turn.</summary>
internal sealed class MemoryModel : HttpMessageHandler
{
    private const string Head = "\"id\":\"chatcmpl-1\",\"created\":1760000000,\"model\":\"gpt-4o-mini-2024-07-18\",\"system_fingerprint\":\"fp_1\"";
    private const string Usage = "\"usage\":{\"prompt_tokens\":1500,\"completion_tokens\":200,\"total_tokens\":1700}";

    private readonly byte[][] _replies;
    private readonly string _mediaType;
    private int _next;

    public MemoryModel(Scenario scenario, string toolPrefix)
    {
        Call call = scenario.CreateCall();
        string name = toolPrefix + call.Tool.Name;
        string arguments = Encoding.UTF8.GetString(call.Arguments);
        string[] replies = scenario.Streamed
            ? [Events(CallDeltas(name, arguments, scenario.Fragments), "tool_calls"), Events(Enumerable.Repeat(Text(Scenario.Chunk), scenario.Chunks), "stop")]
            : [Whole(ToolCall("", name, arguments), "tool_calls"), Whole(Text(scenario.Answer), "stop")];
        _replies = Array.ConvertAll(replies, Encoding.UTF8.GetBytes);
        _mediaType = scenario.Streamed ? "text/event-stream" : "application/json";
    }

    /// <summary>Where the body of the request for the answer goes.</summary>
    public Stream LastRequest { get; set; } = Stream.Null;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        await request.Content.CopyToAsync(_next == 0 ? Stream.Null : LastRequest, cancellationToken);
        var content = new ByteArrayContent(_replies[_next]);
        content.Headers.TryAddWithoutValidation("Content-Type", _mediaType);
        _next = 1 - _next;
        return new(HttpStatusCode.OK) { Content = content, RequestMessage = request };
    }

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string Text(string text) => $"\"content\":{Quote(text)}";

    private static string ToolCall(string index, string name, string arguments) =>
        $"\"tool_calls\":[{{{index}\"id\":\"call_1\",\"type\":\"function\",\"function\":{{\"name\":\"{name}\",\"arguments\":{Quote(arguments)}}}}}]";

    private static IEnumerable<string> CallDeltas(string name, string arguments, int count) => Enumerable.Range(0, count)
        .Select(i => arguments[(int)((long)arguments.Length * i / count)..(int)((long)arguments.Length * (i + 1) / count)])
        .Select(piece => $"\"tool_calls\":[{{\"index\":0,\"function\":{{\"arguments\":{Quote(piece)}}}}}]")
        .Prepend(ToolCall("\"index\":0,", name, ""));

    private static string Whole(string message, string finish) =>
        $$"""{{{Head}},"object":"chat.completion","choices":[{"index":0,"message":{"role":"assistant",{{message}}},"finish_reason":"{{finish}}"}],{{Usage}}}""";

    private static string Events(IEnumerable<string> deltas, string finish) => string.Concat(deltas
        .Prepend("\"role\":\"assistant\"")
        .Select(delta => Choice(delta, "null"))
        .Append(Choice("", Quote(finish)))
        .Append($"\"choices\":[],{Usage}")
        .Select(body => $"data: {{{Head},\"object\":\"chat.completion.chunk\",{body}}}\n\n")
        .Append("data: [DONE]\n\n"));

    private static string Choice(string delta, string finish) => $"\"choices\":[{{\"index\":0,\"delta\":{{{delta}}},\"logprobs\":null,\"finish_reason\":{finish}}}]";
}
