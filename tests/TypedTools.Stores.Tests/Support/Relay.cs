using System.Net;
using System.Net.Sockets;

namespace TypedTools.Tests;

/// <summary>Stands between a store and its test server, so that one test can have an outage while the others go on.</summary>
public sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<TcpClient> _open = [];
    private bool _down;

    public Relay(string host, int port)
    {
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ForwardAsync(await _listener.AcceptTcpClientAsync(), host, port);
            }
        });
    }

    public int Port { get; }

    /// <summary>Drops every connection, and each new one until <see cref="Restore"/>.</summary>
    public void Cut()
    {
        lock (_open)
        {
            _down = true;
            _open.ForEach(client => client.Dispose());
            _open.Clear();
        }
    }

    public void Restore()
    {
        lock (_open)
        {
            _down = false;
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task ForwardAsync(TcpClient accepted, string host, int port)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        lock (_open)
        {
            if (_down)
            {
                return;
            }

            _open.Add(client);
        }

        await server.ConnectAsync(host, port);
        await Task.WhenAny(client.GetStream().CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(client.GetStream()));
    }
}
