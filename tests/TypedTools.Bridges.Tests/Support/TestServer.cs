using System.Collections.Concurrent;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public enum Link
{
    /// <summary>The stdio framing and the newest protocol, in memory.</summary>
    Stream,

    /// <summary>The stdio framing and the protocol with a handshake, in memory.</summary>
    HandshakeStream,

    /// <summary>Streamable HTTP without sessions.</summary>
    Http,

    /// <summary>Streamable HTTP with sessions.</summary>
    SessionHttp,

    Sse,
}

/// <summary>The SDK's real server, in memory or on loopback.</summary>
internal sealed class TestServer(Link link, Action<IMcpServerBuilder> configure) : IAsyncDisposable
{
    private readonly ConcurrentQueue<IHost> _hosts = [];
    private readonly List<IAsyncDisposable> _clients = [];
    private WebApplication _web;
    private int _sessions;

    public static TheoryData<Link> Links => [.. Enum.GetValues<Link>()];

    public Uri Url { get; private set; } = new("http://127.0.0.1:0");

    public Action<WebApplication> ConfigureWeb { get; init; }

    public int Sessions => _sessions;

    public McpConnectionOptions Options(Func<ElicitRequestParams, ElicitResult> ask = null) => Patient with
    {
        ClientOptions = new()
        {
            ProtocolVersion = link == Link.HandshakeStream ? "2025-11-25" : null,
            DiscoverProbeTimeout = Timeout.InfiniteTimeSpan,
            Handlers = new() { ElicitationHandler = ask is null ? null : (question, _) => new(ask(question)) },
        },
    };

    public async Task<McpConnection> ConnectAsync(McpConnectionOptions options = null, string name = "shop")
    {
        await StartAsync();
        McpConnection connection = await McpConnection.ConnectAsync(name, NewTransport, options ?? Options());
        _clients.Add(connection);
        return connection;
    }

    public IClientTransport NewTransport()
    {
        Interlocked.Increment(ref _sessions);
        if (link >= Link.Http)
        {
            return new HttpClientTransport(
                new() { Endpoint = link == Link.Sse ? new(Url, "sse") : Url, TransportMode = link == Link.Sse ? HttpTransportMode.Sse : HttpTransportMode.StreamableHttp },
                new HttpClient(new SocketsHttpHandler { UseProxy = false }),
                ownsHttpClient: true);
        }

        (Pipe up, Pipe down) = (new(), new());
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        configure(builder.Services.AddMcpServer().WithStreamServerTransport(up.Reader.AsStream(), down.Writer.AsStream()));
        IHost host = builder.Build();
        _hosts.Enqueue(host);
        host.Start();
        return new StreamClientTransport(up.Writer.AsStream(), down.Reader.AsStream());
    }

    public async Task StartAsync()
    {
        if (link < Link.Http || _web is not null)
        {
            return;
        }

        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(Url.GetLeftPart(UriPartial.Authority));
        builder.Services.AddRouting().Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.Zero);
        configure(builder.Services.AddMcpServer().WithHttpTransport(options =>
        {
            options.Stateless = link == Link.Http;
#pragma warning disable MCP9004 // Servers that speak only SSE are still in use.
            options.EnableLegacySse = link == Link.Sse;
#pragma warning restore MCP9004
        }));
        _web = builder.Build();
        ConfigureWeb?.Invoke(_web);
        _web.MapMcp();
        await _web.StartAsync();
        Url = new(_web.Urls.Single());
    }

    /// <summary>Drops every connection and forgets every session. The next start takes the same port.</summary>
    public async Task StopAsync()
    {
        foreach (IHost host in _hosts.Append(_web).OfType<IHost>())
        {
            await host.StopAsync();
            await ((IAsyncDisposable)host).DisposeAsync();
        }

        _hosts.Clear();
        _web = null;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (IAsyncDisposable client in _clients)
        {
            await client.DisposeAsync();
        }

        await StopAsync();
    }
}
