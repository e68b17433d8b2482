using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TypedTools.Bridges.Tests;

/// <summary>What other servers, and the network, do to a connection over HTTP.</summary>
public sealed class HttpFaultTests
{
    private readonly TaskCompletionSource<ToolResult> _payment = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _payments;

    // Answers a request in the server's place, or returns null to let it through.
    private Func<HttpContext, string, Task> _fault = (_, _) => null;

    [Theory]
    [InlineData(400)]
    [InlineData(404)]
    public async Task A_forgotten_session_is_replaced_when_the_refusal_has_a_body(int status)
    {
        await using TestServer server = Serve(Link.SessionHttp);
        McpConnection shop = await server.ConnectAsync();
        Forget(shop, status);

        await shop.GetToolsAsync();

        Assert.Equal((2, null), (server.Sessions, shop.Error));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(404)]
    public async Task A_tool_that_is_called_without_a_new_list_recovers_from_a_forgotten_session(int status)
    {
        await using TestServer server = Serve(Link.SessionHttp);
        McpConnection shop = await server.ConnectAsync();
        Forget(shop, status);

        await shop.Tools["shop_find"].CallAsync();

        Assert.False((await shop.Tools["shop_find"].CallAsync()).IsError, shop.Error?.ToString());
    }

    [Fact]
    public async Task A_running_call_is_not_sent_again_when_another_finds_the_session_gone()
    {
        await using TestServer server = Serve(Link.SessionHttp);
        McpConnection shop = await server.ConnectAsync();
        Task<ToolResult> paying = shop.Tools["shop_pay"].CallAsync();
        await UntilAsync(() => _payments == 1);
        Forget(shop, 404);

        await shop.Tools["shop_find"].CallAsync();

        Assert.Contains("outcome is unknown", (await paying).Text);
        Assert.False((await shop.Tools["shop_find"].CallAsync()).IsError, shop.Error?.ToString());
        Assert.Equal(1, _payments);
    }

    [Fact]
    public async Task A_call_is_not_sent_again_when_its_stream_cannot_be_resumed_after_a_restart()
    {
        await using TestServer server = Serve(Link.SessionHttp);
        McpConnection shop = await server.ConnectAsync();
        _fault = (context, method) => method == "tools/call" ? BreakOffAsync(context) : null;
        _payment.SetResult(ToolResult.FromText("paid again"));

        Assert.Contains("outcome is unknown", (await shop.Tools["shop_pay"].CallAsync()).Text);
        Assert.Equal(0, _payments);

        Task BreakOffAsync(HttpContext context)
        {
            Forget(shop, 404);
            context.Response.ContentType = "text/event-stream";
            return context.Response.WriteAsync("id: 1\nretry: 1\ndata: \n\n");
        }
    }

    [Theory]
    [InlineData(Link.Http)]
    [InlineData(Link.SessionHttp)]
    public async Task A_list_that_cannot_reach_the_server_does_not_end_a_running_call(Link link)
    {
        await using TestServer server = Serve(link);
        McpConnection shop = await server.ConnectAsync();
        Task<ToolResult> paying = shop.Tools["shop_pay"].CallAsync();
        await UntilAsync(() => _payments == 1);

        // As a server does that is shutting down: it takes nothing new, and finishes what it has.
        _fault = (context, _) => Task.Run(context.Abort);
        await shop.GetToolsAsync();
        _payment.SetResult(ToolResult.FromText("paid"));

        Assert.Equal("paid", (await paying).Text);
        Assert.NotNull(shop.Error);
    }

    [Theory]
    [InlineData(401)]
    [InlineData(429)]
    [InlineData(503)]
    public async Task A_call_that_gets_an_http_error_names_it_and_is_sent_once(int status)
    {
        int sent = 0;
        await using TestServer server = Serve(Link.SessionHttp);
        McpConnection shop = await server.ConnectAsync();
        _fault = (context, method) => method == "tools/call" ? Task.FromResult((context.Response.StatusCode = status, sent++)) : null;

        Assert.Contains($"HTTP {status}", (await shop.Tools["shop_pay"].CallAsync()).Text);
        Assert.Equal((1, 1), (sent, server.Sessions));
    }

    // The body is the one that servers on the TypeScript SDK send.
    private void Forget(McpConnection connection, int status)
    {
        string session = connection.Client.SessionId;
        _fault = (context, _) =>
        {
            if (context.Request.Headers["Mcp-Session-Id"] != session)
            {
                return null;
            }

            (context.Response.StatusCode, context.Response.ContentType) = (status, "application/json");
            return context.Response.WriteAsync("""{"jsonrpc":"2.0","error":{"code":-32000,"message":"No valid session ID provided"},"id":null}""");
        };
    }

    private TestServer Serve(Link link) => new(link, mcp => mcp.WithTypedTools([Shop.FindTool, Running("pay", (_, _, cancellation) =>
    {
        Interlocked.Increment(ref _payments);
        return new(_payment.Task.WaitAsync(cancellation));
    })]))
    {
        ConfigureWeb = web => web.Use(async (context, next) =>
        {
            string method = null;
            if (HttpMethods.IsPost(context.Request.Method))
            {
                context.Request.EnableBuffering();
                method = (string)(await JsonNode.ParseAsync(context.Request.Body))["method"];
                context.Request.Body.Position = 0;
            }

            await (_fault(context, method) ?? next(context));
        }),
    };
}
