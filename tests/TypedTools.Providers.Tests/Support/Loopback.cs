using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace TypedTools.Providers.Tests;

/// <summary>A server on a real socket that gives one raw answer, and keeps every byte that reaches it.</summary>
internal sealed class Loopback : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<string> _received = [];
    private readonly string _answer;

    public Loopback(string status, string headers = "", string body = "", int? claimedLength = null)
    {
        _answer = $"HTTP/1.1 {status}\r\n{headers}Connection: close\r\nContent-Length: {claimedLength ?? Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}";
        _listener.Start();
        Url = new($"http://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}/v1");
        _ = ServeAsync();
    }

    public Uri Url { get; }

    public string Received => string.Concat(_received);

    /// <summary>Connections are served in turn, so once a probe is answered, all that came before it has been read.</summary>
    public async Task DrainAsync()
    {
        using var probe = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });
        (await probe.GetAsync(Url)).Dispose();
    }

    public void Dispose() => _listener.Dispose();

    private static bool IsWhole(string request)
    {
        string[] halves = request.Split("\r\n\r\n", 2);
        string length = Array.Find(halves[0].Split("\r\n"), line => line.StartsWith("Content-Length:", StringComparison.Ordinal))?.Split(':')[1] ?? "0";
        return halves.Length == 2 && halves[1].Length >= int.Parse(length, provider: null);
    }

    private async Task ServeAsync()
    {
        byte[] buffer = new byte[1 << 16];
        while (true)
        {
            using TcpClient client = await _listener.AcceptTcpClientAsync();
            string request = "";
            try
            {
                while (!IsWhole(request) && await client.GetStream().ReadAsync(buffer) is > 0 and int count)
                {
                    request += Encoding.Latin1.GetString(buffer, 0, count);
                    _received.Enqueue(Encoding.Latin1.GetString(buffer, 0, count));
                }

                await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(_answer));
            }
            catch (IOException)
            {
                // The client hung up, which some tests are about.
            }
        }
    }
}
