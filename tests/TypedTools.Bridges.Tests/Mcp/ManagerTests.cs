namespace TypedTools.Bridges.Tests;

public sealed class ManagerTests : IAsyncDisposable
{
    private readonly TestServer _server = new(Link.Stream, mcp => mcp.WithTypedTools(Returning("search", ToolResult.FromText("found"))));
    private readonly McpManager _manager = new();

    public async ValueTask DisposeAsync()
    {
        await _manager.DisposeAsync();
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task A_dead_server_leaves_the_others_working_and_joins_when_it_is_up()
    {
        bool up = false;
        McpConnection late = await _manager.AddAsync("late", () => up ? _server.NewTransport() : throw new IOException("Down."), Patient);
        await _manager.AddAsync("web", _server.NewTransport, Patient);
        ScriptedModel model = new ScriptedModel().Call("web_search").Reply("Done.");

        await _manager.ReconnectAsync();
        await Scope(new() { Tools = [_manager] }, Model(model)).RunAsync("Search.");

        Assert.Equal("found", Assert.Single(model.ToolRuns).Result);
        Assert.Equal((false, "Down."), (late.IsConnected, late.Error.Message));
        await Assert.ThrowsAsync<IOException>(() => _manager.ReconnectAsync("late"));

        up = true;
        Assert.Equal(["late_search", "web_search"], (await _manager.GetToolsAsync()).Names());
        Assert.Null(late.Error);
    }

    [Fact]
    public async Task One_server_or_all_can_be_reconnected_and_closed()
    {
        McpConnection a = await _manager.AddAsync("a", _server.NewTransport, Patient);
        McpConnection b = await _manager.AddAsync("b", _server.NewTransport, Patient);
        (object firstOfA, object firstOfB) = (a.Client, b.Client);
        await Assert.ThrowsAsync<ArgumentException>(() => _manager.AddAsync("a", _server.NewTransport));

        await _manager.ReconnectAsync("a");
        Assert.NotSame(firstOfA, a.Client);
        Assert.Same(firstOfB, b.Client);

        await _manager.CloseAsync("a");
        Assert.Equal(["b_search"], (await _manager.GetToolsAsync()).Names());
        Assert.Throws<KeyNotFoundException>(() => _manager["a"]);

        await _manager.CloseAsync();
        Assert.Empty(await _manager.GetToolsAsync());
        Assert.False(a.IsConnected || b.IsConnected);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Two_servers_that_offer_one_name_are_both_named(bool throughTheManager)
    {
        McpConnection docs = await _manager.AddAsync("docs", _server.NewTransport, Patient with { Prefix = "" });
        McpConnection web = await _manager.AddAsync("web", _server.NewTransport, Patient with { Prefix = "" });
        Step step = Scope(new() { Tools = throughTheManager ? [_manager] : [docs, web] }, Model(new ScriptedModel()));

        string message = (await Assert.ThrowsAsync<InvalidOperationException>(() => step.RunAsync("Search."))).Message;

        Assert.All(["'docs'", "'web'", "'search'"], name => Assert.Contains(name, message));
    }
}
