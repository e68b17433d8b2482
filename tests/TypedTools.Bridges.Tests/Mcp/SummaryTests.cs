using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public sealed class SummaryTests
{
    private const string Tea = """{"name":"tea","price":2.5}""";

    [Theory]
    [InlineData("One product.")]
    [InlineData("")]
    public async Task A_summary_keeps_the_result_from_the_model_through_gateways(string summary)
    {
        await using TestServer origin = Serving(Shop.FindTool.WithSummary(_ => summary));
        await using TestServer inner = Serving((await origin.ConnectAsync()).Tools[0]);
        await using TestServer outer = Serving((await inner.ConnectAsync()).Tools[0]);
        Tool tool = (await outer.ConnectAsync()).Tools[0];

        ToolResult result = await tool.CallAsync("""{"name":"tea"}""");

        Assert.Equal((summary, summary, Tea), (result.Summary, result.Text, result.Json.Decode()));
    }

    [Fact]
    public async Task A_client_can_keep_to_the_summary_of_a_server_that_does_not_mark_it()
    {
        var answer = new CallToolResult { Content = [new TextContentBlock { Text = "One product." }], StructuredContent = JsonElement.Parse(Tea) };
        await using var server = new TestServer(Link.Stream, mcp => mcp
            .WithListToolsHandler((_, _) => new(new ListToolsResult { Tools = [new() { Name = "find" }] }))
            .WithCallToolHandler((_, _) => new(answer)));
        McpConnection shop = await server.ConnectAsync(server.Options() with
        {
            Configure = tool => tool.WithSummary(result => result.Content[0].ToString()),
        });
        ScriptedModel model = new ScriptedModel().Call("shop_find").Reply("Done.");

        await Scope(new() { Tools = [shop] }, Model(model)).RunAsync("Go.");

        Assert.Equal("One product.", Assert.Single(model.Requests[1].ToolResults).Text);
    }

    private static TestServer Serving(Tool tool) => new(Link.Stream, mcp => mcp.WithTypedTools(tool));
}
