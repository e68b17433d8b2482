using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public sealed class MalformedListTests
{
    private const string AnyObject = """{"type":"object"}""";
    private const string Good = """{"name":"good","inputSchema":{"type":"object"}}""";

    private string[] _pages;

    [Theory]
    [InlineData(""" "inputSchema":{} """, AnyObject)]
    [InlineData(""" "inputSchema":null """, AnyObject)]
    [InlineData(""" "inputSchema":true """, AnyObject)]
    [InlineData(""" "inputSchema":[] """, AnyObject)]
    [InlineData(""" "title":"No schema" """, AnyObject)]
    [InlineData(""" "inputSchema":{"type":null} """, AnyObject)]
    [InlineData(""" "inputSchema":{"type":"OBJECT"} """, AnyObject)]
    [InlineData(""" "inputSchema":{"type":["null","object"]} """, AnyObject)]
    [InlineData(""" "inputSchema":{"properties":{"a":{}}} """, """{"type":"object","properties":{"a":{}}}""")]
    [InlineData(""" "inputSchema":{"type":"object","properties":[]} """, """{"type":"object","properties":[]}""")]
    [InlineData(""" "inputSchema":{"type":"object"},"outputSchema":"text" """, AnyObject)]
    [InlineData(""" "inputSchema":{"type":"object"},"outputSchema":[],"annotations":[],"_meta":[],"icons":7,"description":7,"title":{} """, AnyObject)]
    [InlineData(""" "inputSchema":{"type":"object"},"annotations":{"readOnlyHint":"yes"},"_meta":{"a":1,"a":2} """, AnyObject)]
    public async Task A_tool_that_can_be_understood_works_and_so_do_the_others(string members, string schema)
    {
        _pages = [$$"""[{"name":"odd",{{members}}},{{Good}}]"""];
        await using TestServer server = Listing(Link.Stream);

        McpConnection shop = await server.ConnectAsync();

        Assert.Equal(["shop_odd", "shop_good"], shop.Tools.Names());
        Assert.Equal((schema, true, default), (shop.Tools[0].Schema.Decode(), shop.Tools[0].OutputSchema.IsEmpty, shop.Tools[0].Hints));
        Assert.Equal("odd", (await shop.Tools[0].CallAsync()).Text);
        Assert.Empty(shop.SkippedTools);
    }

    [Theory]
    [InlineData("""{"name":"bad","inputSchema":{"type":"string"}}""", "bad", "inputSchema")]
    [InlineData("""{"name":"bad","inputSchema":{"type":["array"]}}""", "bad", "inputSchema")]
    [InlineData("""{"name":"bad","inputSchema":false}""", "bad", "inputSchema")]
    [InlineData("""{"name":"bad","inputSchema":"none"}""", "bad", "inputSchema")]
    [InlineData("""{"name":"bad","inputSchema":{"type":"object","properties":{"a":{"type":"string","x-mcp-header":"a b"}}}}""", "bad", "header")]
    [InlineData("""{"name":" ","inputSchema":{"type":"object"}}""", "", "no name")]
    [InlineData("""{"name":7}""", "", "no name")]
    [InlineData("""{"name":null}""", "", "no name")]
    [InlineData("{}", "", "no name")]
    [InlineData("null", "", "no name")]
    [InlineData("\"bad\"", "", "no name")]
    [InlineData(Good, "good", "same name")]
    public async Task An_entry_that_cannot_be_used_is_reported_and_the_others_work(string entry, string name, string reason)
    {
        _pages = [$"[{Good},{entry}]"];
        await using TestServer server = Listing(Link.Stream);

        McpConnection shop = await server.ConnectAsync();

        Assert.Equal("good", (await Assert.Single(shop.Tools).CallAsync()).Text);
        Assert.Equal((name, null), (Assert.Single(shop.SkippedTools).Name, shop.Error));
        Assert.Contains(reason, shop.SkippedTools[0].Reason);
    }

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task A_bad_entry_on_a_later_page_of_a_later_list_costs_only_itself_and_is_logged_once(Link link)
    {
        var warnings = new Warnings();
        _pages = [$"[{Good}]"];
        await using TestServer server = Listing(link);
        McpConnection shop = await server.ConnectAsync(server.Options() with { LoggerFactory = warnings });

        _pages = [$"[{Good}]", "null", """[{"name":"bad","inputSchema":7},{"name":"odd","inputSchema":{}}]"""];
        await shop.GetToolsAsync();

        Assert.Equal(["shop_good", "shop_odd"], (await shop.GetToolsAsync()).Names());
        Assert.Equal("bad", Assert.Single(shop.SkippedTools).Name);
        Assert.Single(warnings.Messages, message => message.Contains("'bad'") && message.Contains("inputSchema"));

        _pages = ["""[{"name":"bad"}]"""];

        Assert.Equal(["shop_bad"], (await shop.GetToolsAsync()).Names());
        Assert.Empty(shop.SkippedTools);
    }

    [Fact]
    public async Task Half_an_emoji_in_a_description_costs_a_stdio_server_only_that_tool()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The script needs Linux.");
        const string Script = """ "$0" "$1" | sed -u 's/Needs approval./\\ud83d/' """;
        StdioClientTransportOptions start = new() { Command = "sh", Arguments = ["-c", Script, Programs.Dotnet, Programs.StdioServer] };

        await using McpConnection connection = await McpConnection.ConnectAsync("p", () => new StdioClientTransport(start), Patient);

        Assert.Equal("guarded", Assert.Single(connection.SkippedTools).Name);
        Assert.False((await connection.Tools["p_pid"].CallAsync()).IsError);
    }

    [Fact]
    public async Task A_bad_entry_does_not_hide_a_good_one_of_the_same_name()
    {
        _pages = [$$"""[{"name":"good","inputSchema":7},{{Good}}]"""];
        await using TestServer server = Listing(Link.Stream);

        Assert.Equal(["shop_good"], (await server.ConnectAsync()).Tools.Names());
    }

    [Fact]
    public async Task An_answer_that_is_no_list_is_an_error_and_the_last_list_stays()
    {
        _pages = [$"[{Good}]"];
        await using TestServer server = Listing(Link.Stream);
        McpConnection shop = await server.ConnectAsync();

        _pages = ["\"busy\""];

        Assert.Equal(["shop_good"], (await shop.GetToolsAsync()).Names());
        Assert.Contains("not a list", shop.Error.Message);
    }

    // The SDK's types cannot hold these entries, so they go in on the way out.
    private TestServer Listing(Link link) => new(link, mcp => mcp
        .WithListToolsHandler((request, _) => new(new ListToolsResult { NextCursor = request.Params?.Cursor + "+" }))
        .WithCallToolHandler((request, _) => new(new CallToolResult { Content = [new TextContentBlock { Text = request.Params.Name }] }))
        .WithMessageFilters(filters => filters.AddOutgoingFilter(next => (context, cancellation) =>
        {
            if (context.JsonRpcMessage is JsonRpcResponse { Result: JsonObject page } && (string)page["nextCursor"] is { } cursor)
            {
                page["tools"] = JsonNode.Parse(_pages[cursor.Length - 1]);
                page["nextCursor"] = cursor.Length < _pages.Length ? cursor : null;
            }

            return next(context, cancellation);
        })));

    private sealed class Warnings : ILoggerFactory, ILogger
    {
        public System.Collections.Concurrent.ConcurrentQueue<string> Messages { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Messages.Enqueue(formatter(state, exception));

        public IDisposable BeginScope<TState>(TState state) => null;

        public void AddProvider(ILoggerProvider provider)
        {
        }

        public void Dispose()
        {
        }
    }
}
