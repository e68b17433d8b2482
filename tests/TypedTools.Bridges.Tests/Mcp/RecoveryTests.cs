using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public sealed class RecoveryTests : IDisposable
{
    private readonly string _journal = Path.GetTempFileName();

    private string HangArguments => JsonSerializer.Serialize(new { journal = _journal });

    public void Dispose() => File.Delete(_journal);

    [Fact]
    public async Task A_call_to_a_server_that_is_killed_is_not_sent_again_and_the_next_gets_a_new_server()
    {
        await using McpConnection connection = await McpConnection.ConnectAsync("p", Programs.StdioTransport, Patient);
        using Process first = await ProcessOfAsync(connection);
        ScriptedModel model = new ScriptedModel().Call("p_hang", HangArguments).Call("p_pid").Reply("Done.");

        await Scope(new() { Tools = [connection], ToolRetries = 3 }, Model(model)).RunAsync("Go.", new()
        {
            OnEvent = happened =>
            {
                if (happened is ToolProgressed)
                {
                    first.Kill();
                }
            },
        }).WaitAsync(Patience);

        Assert.Contains("outcome is unknown", model.ToolRuns[0].Result);
        Assert.Equal([true, false], model.ToolRuns.Select(run => run.IsError));
        Assert.NotEqual(first.Id, int.Parse(model.ToolRuns[1].Result, CultureInfo.InvariantCulture));
        Assert.Equal(["ran"], await File.ReadAllLinesAsync(_journal));
    }

    [Fact]
    public async Task Disposing_ends_the_server_even_in_the_middle_of_a_call()
    {
        McpConnection connection = await McpConnection.ConnectAsync("p", Programs.StdioTransport, Patient);
        using Process server = await ProcessOfAsync(connection);
        Task<ToolResult> call = connection.Tools["p_hang"].CallAsync(HangArguments);
        await UntilAsync(() => new FileInfo(_journal).Length > 0);

        // Sooner than the transport would kill it, so the server left by itself.
        await connection.DisposeAsync().AsTask().WaitAsync(Patience / 2);

        Assert.True(server.HasExited);
        Assert.Contains("outcome is unknown", (await call).Text);
        Assert.False(connection.IsConnected);
    }

    [Fact]
    public async Task A_server_exits_when_its_input_ends_while_it_waits_for_approval()
    {
        using Process server = Programs.Start(Programs.Dotnet, Programs.StdioServer);
        try
        {
            await server.StandardInput.WriteLineAsync(
                """{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-11-25","capabilities":{"elicitation":{}},"clientInfo":{"name":"t","version":"1"}}}""");
            await server.StandardOutput.ReadLineAsync().WaitAsync(Patience);
            await server.StandardInput.WriteLineAsync("""{"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"guarded"}}""");
            Assert.Contains("elicitation/create", await server.StandardOutput.ReadLineAsync().WaitAsync(Patience));

            server.StandardInput.Close();

            await server.WaitForExitAsync().WaitAsync(Patience);
            Assert.Equal(0, server.ExitCode);
        }
        finally
        {
            server.Kill();
        }
    }

    [Theory]
    [InlineData(Link.Http)]
    [InlineData(Link.SessionHttp)]
    [InlineData(Link.Sse)]
    public async Task After_an_http_server_restarts_the_next_run_has_its_new_tools(Link link)
    {
        int calls = 0;
        Tool[] served = [Running("hang", async (_, _, _) =>
        {
            Interlocked.Increment(ref calls);
            await Task.Delay(Patience, CancellationToken.None);
            return ToolResult.FromText("late");
        }).WithTimeout(Patience)];
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(served));
        McpConnection shop = await server.ConnectAsync();
        Task<ToolResult> interrupted = shop.Tools[0].CallAsync();
        await UntilAsync(() => calls == 1);

        await server.StopAsync();
        Assert.True((await interrupted).IsError);
        served = [.. served, Shop.FindTool];
        await server.StartAsync();

        Assert.Equal(["shop_hang", "shop_find"], (await shop.GetToolsAsync()).Names());
        Assert.False((await shop.Tools["shop_find"].CallAsync()).IsError);
        Assert.Equal((1, null), (calls, shop.Error));
    }

    [Fact]
    public async Task A_call_that_meets_a_forgotten_session_runs_once_on_a_new_one()
    {
        var shop = new Shop();
        string forgotten = "none";
        await using var server = new TestServer(Link.SessionHttp, mcp => mcp.WithTypedTools(shop.RefundTool, new() { AllowUnapprovedCalls = true }))
        {
            // Without a body, and only to the call: the SDK loses the status if the session ends while it is still reading.
            ConfigureWeb = web => web.Use((context, next) => context.Request.Method == "POST" && context.Request.Headers["Mcp-Session-Id"] == forgotten
                ? Task.FromResult(context.Response.StatusCode = 404)
                : next(context)),
        };
        McpConnection connection = await server.ConnectAsync();
        Tool refund = connection.Tools[0];

        forgotten = connection.Client.SessionId;

        Assert.False((await refund.CallAsync("""{"order":7}""")).IsError, connection.Error?.ToString());
        Assert.Equal([7], shop.Refunds);
        Assert.Equal(2, server.Sessions);
    }

    [Fact]
    public async Task A_step_and_an_old_tool_both_follow_a_reconnect()
    {
        Tool[] served = [Returning("version", ToolResult.FromText("1"))];
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(served));
        McpConnection shop = await server.ConnectAsync();
        Tool old = shop.Tools[0];
        ScriptedModel model = new ScriptedModel().Reply("Hello.");
        Step step = Scope(new() { Tools = [shop] }, Model(model));

        served = [Returning("version", ToolResult.FromText("2")), Shop.FindTool];
        await shop.ReconnectAsync();
        await step.RunAsync("Hi.");

        Assert.Equal(["shop_version", "shop_find"], model.Requests[0].Tools.Names());
        Assert.Equal("2", (await old.CallAsync()).Text);
    }

    [Fact]
    public async Task Reconnects_at_the_same_time_all_succeed()
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(Shop.FindTool));
        McpConnection shop = await server.ConnectAsync();

        await Task.WhenAll(Enumerable.Range(0, 8).Select(async delay =>
        {
            await Task.Delay(delay);
            await shop.ReconnectAsync();
        })).WaitAsync(Patience);

        Assert.False((await shop.Tools[0].CallAsync()).IsError);
    }

    [Fact]
    public async Task A_server_that_hangs_delays_one_run_and_a_reconnect_replaces_it()
    {
        int lists = 0;
        var time = new FakeTimeProvider();
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(Shop.FindTool).WithListToolsHandler(async (_, cancellation) =>
        {
            await Task.Delay(Interlocked.Increment(ref lists) == 2 ? Timeout.Infinite : 0, cancellation);
            return new ListToolsResult();
        }));
        McpConnection shop = await server.ConnectAsync(Patient with { ListWait = TimeSpan.FromSeconds(5), TimeProvider = time });

        Task<IReadOnlyList<Tool>> delayed = shop.GetToolsAsync().AsTask();
        await UntilAsync(() => lists == 2);
        time.Advance(TimeSpan.FromSeconds(5));

        Assert.Single(await delayed.WaitAsync(Patience));
        Assert.Single(await shop.GetToolsAsync().AsTask().WaitAsync(Patience));
        await shop.ReconnectAsync().WaitAsync(Patience);
        Assert.Equal((2, null), (server.Sessions, shop.Error));
    }

    [Fact]
    public async Task A_server_that_cannot_start_is_an_error_that_names_it_and_the_cause()
    {
        IOException failure = await Assert.ThrowsAsync<IOException>(() =>
            McpConnection.ConnectAsync("files", () => new StdioClientTransport(new() { Command = Path.Combine(AppContext.BaseDirectory, "no-such-server") })));

        Assert.Contains("'files'", failure.Message);
        Assert.Contains("no-such-server", failure.Message);
    }

    private static async Task<Process> ProcessOfAsync(McpConnection connection) =>
        Process.GetProcessById(int.Parse((await connection.Tools["p_pid"].CallAsync()).Text, CultureInfo.InvariantCulture));
}
