using System.Diagnostics.Tracing;
using System.Net;
using System.Net.Sockets;
using System.Text;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests;

[Collection(typeof(Listening))]
public class KeyLeakTests
{
    private const string Key = "sk-hunter2-0123456789";

    [Theory]
    [InlineData("openai-chat", false)]
    [InlineData("openai-responses", false)]
    [InlineData("anthropic", false)]
    [InlineData("google", false)]
    [InlineData("ollama", false)]
    [InlineData("azure", false)]
    [InlineData("anthropic", true)]
    [InlineData("google", true)]
    [InlineData("azure", true)]
    public async Task A_key_that_the_provider_quotes_reaches_no_span_log_recording_or_error(string prefix, bool recorded)
    {
        using var seen = new Collector("*");
        using var log = new HttpLog();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        Task<string> received = RefuseAsync(listener);
        string path = Path.GetTempFileName();
        using var recording = new RecordingHandler(path, RecordingMode.Record);
        ProviderRegistry providers = (recorded ? recording.CreateRegistry() : new())
            .WithProvider(prefix, new() { ApiKey = Key, BaseUrl = new($"http://{listener.LocalEndpoint}") });

        var error = await Assert.ThrowsAsync<ProviderException>(() => Model(prefix + "/m").RunAsync("Hi.", new() { Providers = providers, TraceContent = true }));

        string file = File.ReadAllText(path);
        File.Delete(path);
        Assert.Contains(Key, await received);
        Assert.Contains("Wrong key", seen.Everything());
        Assert.Contains("RequestStart", log.Text);
        Assert.Equal(recorded, file.Contains("Wrong key"));
        Assert.All([seen.Everything(), log.Text, file, $"{error} {error.ProviderMessage}"], text => Assert.DoesNotContain("hunter2", text));
    }

    private static async Task<string> RefuseAsync(TcpListener listener)
    {
        using Socket socket = await listener.AcceptSocketAsync();
        byte[] buffer = new byte[8192];
        string request = "";
        while (!request.Contains("Hi.") || request.Count('{') != request.Count('}'))
        {
            int count = await socket.ReceiveAsync(buffer);
            Assert.NotEqual(0, count);
            request += Encoding.UTF8.GetString(buffer, 0, count);
        }

        string body = $$$"""{"error":{"message":"Wrong key: {{{Key}}}"}}""";
        await socket.SendAsync(Encoding.UTF8.GetBytes($"HTTP/1.1 401 No\r\nconnection: close\r\ncontent-length: {body.Length}\r\n\r\n{body}"));
        return request;
    }

    /// <summary>The core writes no log of its own, so this is the one that its requests leave.</summary>
    private sealed class HttpLog : EventListener
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<string> _lines = new();

        public string Text => string.Join('\n', _lines);

        protected override void OnEventSourceCreated(EventSource eventSource)
        {
            if (eventSource.Name == "System.Net.Http")
            {
                EnableEvents(eventSource, EventLevel.Verbose);
            }
        }

        protected override void OnEventWritten(EventWrittenEventArgs eventData) => _lines.Enqueue($"{eventData.EventName} {string.Join(' ', eventData.Payload)}");
    }
}
