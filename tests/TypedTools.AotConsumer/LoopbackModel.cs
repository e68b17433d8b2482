using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace AotConsumer;

/// <summary>A Chat Completions server that asks for one call, and then answers with the call's result.</summary>
internal sealed class LoopbackModel : IDisposable
{
    private const string Call = """{"choices":[{"message":{"tool_calls":[{"id":"1","type":"function","function":{"name":"rows","arguments":"{\"count\":2}"}}]},"finish_reason":"tool_calls"}]}""";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public LoopbackModel()
    {
        _listener.Start();
        new Thread(() =>
        {
            Serve(_ => Call);
            Serve(request => $$"""{"choices":[{"message":{"content":"{{LastContent(request)}}"},"finish_reason":"stop"}]}""");
        })
        { IsBackground = true }.Start();
    }

    public string BaseUrl => $"http://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}/v1";

    public void Dispose() => _listener.Dispose();

    // Still escaped, as it goes straight back into JSON.
    private static string LastContent(byte[] request)
    {
        string content = "";
        for (var reader = new Utf8JsonReader(request); reader.Read();)
        {
            if (reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals("content"u8) && reader.Read())
            {
                content = Encoding.UTF8.GetString(reader.ValueSpan);
            }
        }

        return content;
    }

    private void Serve(Func<byte[], string> answer)
    {
        using TcpClient client = _listener.AcceptTcpClient();
        using var reader = new StreamReader(client.GetStream(), Encoding.Latin1);
        int length = 0;
        while (reader.ReadLine() is { Length: > 0 } header)
        {
            length = header.StartsWith("Content-Length:", StringComparison.OrdinalIgnoreCase) ? int.Parse(header[15..], CultureInfo.InvariantCulture) : length;
        }

        char[] request = new char[length];
        reader.ReadBlock(request);
        byte[] body = Encoding.UTF8.GetBytes(answer(Encoding.Latin1.GetBytes(request)));
        client.GetStream().Write([.. Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n"), .. body]);
    }
}
