using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Json;

namespace TypedTools.Benchmarks;

/// <summary>The floor: one run at a time, in buffers that it keeps, with no validation, events, timeouts or retries.</summary>
internal sealed class HandLoop(Scenario scenario, HttpClient http)
{
    private readonly Uri _url = new($"{Scenario.BaseUrl}/chat/completions");
    private readonly (bool IsUser, string Text)[] _history = scenario.CreateHistory();
    private readonly byte[]? _image = scenario.CreateImage();
    private readonly ArrayBufferWriter<byte> _request = new();
    private readonly byte[] _reply = new byte[1 << 17];
    private readonly StringBuilder _arguments = new();
    private readonly byte[] _tools = Encoding.UTF8.GetBytes($"[{string.Join(',', scenario.CreateTools().Select(Declare))}]");

    public async ValueTask RunAsync(StringBuilder answer)
    {
        await AskAsync(null, default, "arguments", _arguments.Clear());
        string arguments = _arguments.ToString();
        await AskAsync(arguments, await HandBinder.Calculate(Encoding.UTF8.GetBytes(arguments)), "content", answer);
    }

    private static string Declare(Tool tool) =>
        $$$"""{"type":"function","function":{"name":"{{{tool.Name}}}","description":"{{{tool.Description}}}","parameters":{{{Encoding.UTF8.GetString(tool.Schema.Span)}}}}}""";

    private static void Collect(ReadOnlySpan<byte> json, string member, StringBuilder found)
    {
        Span<char> text = stackalloc char[1024];
        for (var reader = new Utf8JsonReader(json); reader.Read();)
        {
            if (reader.TokenType == JsonTokenType.PropertyName && Ascii.Equals(reader.ValueSpan, member) && reader.Read())
            {
                found.Append(text[..reader.CopyString(text)]);
            }
        }
    }

    private async ValueTask AskAsync(string? arguments, ReadOnlyMemory<byte> result, string member, StringBuilder found)
    {
        Write(arguments, result.Span);
        using var request = new HttpRequestMessage(HttpMethod.Post, _url) { Content = new ReadOnlyMemoryContent(_request.WrittenMemory) };
        request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {Scenario.Key}");
        request.Content.Headers.TryAddWithoutValidation("Content-Type", "application/json");
        using HttpResponseMessage response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        int length = await (await response.Content.ReadAsStreamAsync()).ReadAtLeastAsync(_reply, _reply.Length, throwOnEndOfStream: false);

        ReadOnlySpan<byte> reply = _reply.AsSpan(0, length);
        foreach (Range line in reply.Split((byte)'\n'))
        {
            if (reply[line].IndexOf((byte)'{') is >= 0 and int start)
            {
                Collect(reply[line][start..], member, found);
            }
        }
    }

    private void Write(string? arguments, ReadOnlySpan<byte> result)
    {
        _request.ResetWrittenCount();
        _request.Write("""{"model":"gpt-4o-mini","stream":"""u8);
        _request.Write(scenario.Streamed ? "true,\"tools\":"u8 : "false,\"tools\":"u8);
        _request.Write(_tools);
        _request.Write(",\"messages\":["u8);
        foreach ((bool isUser, string text) in _history.AsSpan(..^1))
        {
            _request.Write(isUser ? """{"role":"user","content":"""u8 : """{"role":"assistant","content":"""u8);
            WriteString(text);
            _request.Write("},"u8);
        }

        _request.Write("""{"role":"user","content":[{"type":"text","text":"""u8);
        WriteString(_history[^1].Text);
        if (_image is not null)
        {
            _request.Write("""},{"type":"image_url","image_url":{"url":"data:image/png;base64,"""u8);
            Base64.EncodeToUtf8(_image, _request.GetSpan(Base64.GetMaxEncodedToUtf8Length(_image.Length)), out _, out int written);
            _request.Advance(written);
            _request.Write("\"}"u8);
        }

        _request.Write("}]}"u8);
        if (arguments is not null)
        {
            _request.Write(""",{"role":"assistant","tool_calls":[{"id":"call_1","type":"function","function":{"name":"calculate","arguments":"""u8);
            WriteString(arguments);
            _request.Write("}}]},{\"role\":\"tool\",\"tool_call_id\":\"call_1\",\"content\":\""u8);
            _request.Write(result);
            _request.Write("\"}"u8);
        }

        _request.Write("]}"u8);
    }

    private void WriteString(string text)
    {
        _request.Write("\""u8);
        Encoding.UTF8.GetBytes(text.Replace("\"", "\\\"", StringComparison.Ordinal), _request);
        _request.Write("\""u8);
    }
}
