using System.Collections.Concurrent;
using System.Security.Claims;
using System.Text.Json;
using Json.Schema;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Bridges.Tests;

public sealed partial class ServingTests
{
    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task A_generated_tool_keeps_its_schema_hints_results_and_errors_on_every_transport(Link link)
    {
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(new Shop().Tools));
        ToolSet tools = (await server.ConnectAsync()).Tools;

        Tool multiply = tools["shop_multiply"];
        Assert.Equal("Multiplies two numbers.", multiply.Description);
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(Shop.MultiplyTool.Schema.Span), JsonElement.Parse(multiply.Schema.Span)));
        Assert.Equal(new ToolHints { ReadOnly = true, Idempotent = true }, multiply.Hints);
        Assert.Equal(new ToolHints { Destructive = true }, tools["shop_refund"].Hints);
        Assert.Equal("345", (await multiply.CallAsync("""{"a":"15","b":23}""")).Text);
        Assert.Equal(PngBytes, Assert.IsType<Media>(Assert.Single((await tools["shop_logo"].CallAsync()).Content)).Data.ToArray());

        ToolResult refused = await multiply.CallAsync("""{"b":900}""");
        Assert.True(refused.IsError);
        Assert.Equal((await Shop.MultiplyTool.CallAsync("""{"b":900}""")).Text, refused.Text);
        Assert.Equal("No such product.", (await tools["shop_find"].CallAsync("""{"name":"none"}""")).Text);
    }

    [Theory]
    [InlineData("find", "{}", """{"name":"thé","price":2.5}""")]
    [InlineData("multiply", """{"a":2,"b":3}""", """{"result":6}""")]
    [InlineData("categories", "{}", """{"result":[{"name":"drinks","children":[{"name":"tea","children":[]}]}]}""")]
    [InlineData("nested", "{}", """{"result":[[],[[]]]}""")]
    public async Task Structured_content_is_an_object_that_satisfies_the_output_schema(string name, string arguments, string expected)
    {
        Tool nested = Returning("nested", ToolResult.FromJson("[[],[[]]]"u8)).WithOutputSchema(Utf8("""{"type":"array","items":{"$ref":"#"}}"""));
        await using var server = new TestServer(Link.HandshakeStream, mcp => mcp.WithTypedTools(new Shop().Tools).WithTypedTools(nested));
        Tool tool = (await server.ConnectAsync()).Tools["shop_" + name];

        JsonElement structured = JsonElement.Parse((await tool.CallAsync(arguments)).Json.Span);

        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(expected), structured), structured.ToString());
        var schema = JsonSchema.FromText(tool.OutputSchema.Decode());
        Assert.True(schema.Evaluate(structured).IsValid);
        Assert.False(schema.Evaluate(JsonElement.Parse("""{"result":"x"}""")).IsValid);
    }

    [Fact]
    public async Task A_key_sent_twice_is_refused_and_not_resolved_by_the_last()
    {
        await using var server = new TestServer(Link.HandshakeStream, mcp => mcp.WithTypedTools(Shop.MultiplyTool));
        McpConnection shop = await server.ConnectAsync();
        const string Twice = """{"a":1,"a":2,"b":3}""";

        JsonRpcResponse raw = await shop.Client.SendRequestAsync(new JsonRpcRequest { Method = "tools/call", Params = JsonNode.Parse($$"""{"name":"multiply","arguments":{{Twice}}}""") });

        Assert.Equal((await Shop.MultiplyTool.CallAsync(Twice)).Text, (string)raw.Result["content"][0]["text"]);
        Assert.StartsWith("The arguments are not valid", (await shop.Tools[0].CallAsync(Twice)).Text);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_unexpected_exception_stays_on_the_server(bool ofTheSdksType)
    {
        Exception thrown = ofTheSdksType ? new McpProtocolException("password=secret") : new InvalidOperationException("password=secret");
        Exception seen = null;
        await using var server = new TestServer(Link.Stream, mcp => mcp
            .WithTypedTools(Running("broken", (_, _, _) => throw thrown))
            .WithRequestFilters(filters => filters.AddCallToolFilter(next => async (request, cancellation) =>
            {
                try
                {
                    return await next(request, cancellation);
                }
                catch (Exception failure)
                {
                    seen = failure;
                    throw;
                }
            })));

        ToolResult result = await (await server.ConnectAsync()).Tools[0].CallAsync();

        Assert.True(result.IsError);
        Assert.DoesNotContain("secret", result.Text);
        Assert.Same(thrown, seen.GetBaseException());
    }

    [Fact]
    public async Task Each_request_has_its_own_disposed_scope_its_user_and_a_new_call_id()
    {
        ConcurrentQueue<Visit> visits = new();
        await using var server = new TestServer(Link.Http, mcp => mcp.WithTypedTools(ToolSet.FromServices<Visit>()).Services.AddSingleton(visits).AddScoped<Visit>().AddKeyedSingleton("city", "Oslo"))
        {
            ConfigureWeb = web => web.Use((http, next) =>
            {
                http.User = new(new ClaimsIdentity([new("sub", "user-7")], "test"));
                return next(http);
            }),
        };
        Tool tool = (await server.ConnectAsync()).Tools[0];

        string[] answers = [(await tool.CallAsync()).Text, (await tool.CallAsync()).Text];

        Assert.All(answers, answer => Assert.StartsWith("user-7 Oslo test call_", answer));
        Assert.NotEqual(answers[0], answers[1]);
        Assert.Equal(2, visits.Distinct().Count());
        await UntilAsync(() => visits.All(visit => visit.Disposed));
    }

    [Fact]
    public async Task The_sdks_authorization_hides_and_refuses_a_tool_by_its_metadata()
    {
        await using var server = new TestServer(Link.Http, mcp => mcp
            .WithTypedTools(Shop.FindTool, new() { Metadata = [new AuthorizeAttribute { Roles = "admin" }] })
            .WithTypedTools(Shop.LogoTool)
            .AddAuthorizationFilters().Services.AddAuthorization());
        McpConnection shop = await server.ConnectAsync();

        Assert.Equal(["shop_logo"], shop.Tools.Names());
        await Assert.ThrowsAsync<McpProtocolException>(() => shop.Client.CallToolAsync("find").AsTask());
    }

    [Fact]
    public async Task A_time_out_holds_for_a_tool_that_ignores_cancellation()
    {
        Tool stuck = Running("stuck", (_, _, _) => new(new TaskCompletionSource<ToolResult>().Task)).WithTimeout(TimeSpan.FromMilliseconds(20));
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(stuck));

        ToolResult result = await (await server.ConnectAsync()).Tools[0].CallAsync();

        Assert.Equal((true, "The tool 'stuck' timed out after 0.02 s. Its outcome is unknown."), (result.IsError, result.Text));
    }

    [Fact]
    public async Task A_call_limit_is_counted_by_the_clients_run_and_not_by_the_server()
    {
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(Shop.FindTool));
        McpConnection shop = await server.ConnectAsync();
        ScriptedModel model = new ScriptedModel().Call("shop_find").Call("shop_find").Reply("Done.");

        await Scope(new() { Tools = [shop] }, Model(model)).RunAsync("Find it twice.");

        Assert.Equal([false, true], model.ToolRuns.Select(run => run.IsError));
        Assert.False((await shop.Tools[0].CallAsync()).IsError);
    }

    [Fact]
    public async Task A_step_is_served_beside_its_tools_and_those_of_the_sdk()
    {
        ScriptedModel model = new ScriptedModel().Call("multiply", """{"a":6,"b":7}""").Reply(request => $"It is {request.ToolResults[0].Text}.");
        Step clerk = Scope(new() { Tools = [Shop.MultiplyTool] }, Model(model));
        await using var server = new TestServer(Link.Http, mcp => mcp
            .WithTypedTools([clerk.AsTool("ask", "Asks the clerk."), Shop.MultiplyTool])
            .WithTools([McpServerTool.Create(() => "pong", new() { Name = "ping" })]));
        ToolSet tools = (await server.ConnectAsync()).Tools;

        Assert.Equal(["shop_ask", "shop_multiply", "shop_ping"], tools.Names());
        Assert.Equal("It is 42.", (await tools["shop_ask"].CallAsync("""{"prompt":"6 times 7?"}""")).Text);
    }

    [Theory]
    [InlineData("shop_ask")]
    [InlineData("shop_ask_plain")]
    public async Task A_served_step_takes_the_hosts_options_and_its_tools_still_see_the_server(string name)
    {
        ScriptedModel model = new ScriptedModel().Call("who").Reply(request => request.ToolResults[0].Text);
        Tool who = Running("who", (_, context, _) => new(ToolResult.FromText(context.Services.GetService<McpServer>() is null ? "lost" : "server")));
        Step clerk = Scope(new() { Tools = [who] }, Model("house/one"));
        await using var server = new TestServer(Link.Stream, mcp => mcp
            .WithTypedTools(clerk, "ask", "Asks.")
            .WithTypedTools(clerk.AsTool("ask_plain", "Asks."))
            .Services.AddTypedTools(options => options.ModelFactories["house"] = _ => model));

        Assert.Equal("server", (await (await server.ConnectAsync()).Tools[name].CallAsync("""{"prompt":"Who?"}""")).Text);
    }

    [Fact]
    public void A_name_that_is_served_twice_is_an_error()
    {
        ServiceCollection services = new();
        services.AddMcpServer().WithTools([McpServerTool.Create(() => "", new() { Name = "refund" })]).WithTypedTools(new Shop().Tools);
        using ServiceProvider provider = services.BuildServiceProvider();

        Assert.Contains("'refund'", Assert.Throws<OptionsValidationException>(() => provider.GetRequiredService<IOptions<McpServerOptions>>().Value).Message);
    }

    [Fact]
    public void A_tool_that_cannot_be_served_is_named_at_once()
    {
        Assert.Contains("'form'", Assert.Throws<ArgumentException>(() => Tool.FromSchema("form", "", Utf8("{}")).AsMcpServerTool()).Message);
        Assert.Contains("'list'", Assert.Throws<ArgumentException>(() => Tool.FromSchema("list", "", Utf8("""{"type":"array"}"""), (_, _, _) => default).AsMcpServerTool()).Message);
        Assert.Equal("""{"type":"object"}""", Tool.FromSchema("any", "", Utf8("{}"), (_, _, _) => default).AsMcpServerTool().ProtocolTool.InputSchema.GetRawText());
    }

    public sealed partial class Visit(ConcurrentQueue<Visit> visits) : IDisposable
    {
        public bool Disposed { get; private set; }

        /// <summary>Says who is calling.</summary>
        [Tool]
        public string Who(ToolContext context, [FromKeyedServices("city")] string city, [ToolService] ClaimsPrincipal user)
        {
            visits.Enqueue(this);
            return $"{context.UserId} {city} {user.Identity.AuthenticationType} {context.CallId}";
        }

        public void Dispose() => Disposed = true;
    }
}
