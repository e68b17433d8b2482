using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;

namespace TypedTools.Bridges.Tests;

public sealed class RepeatedKeyTests
{
    [Theory]
    [InlineData("""{"a":1}""", """{"k":1,"k":2}""", "hi\n{\"a\":1}")]
    [InlineData("""{"a":1}""", """{"k":1,"K":2}""", "hi\n{\"a\":1}")]
    [InlineData("""{"a":1}""", """{"k":1,"k":2,"typedtools/summarized":true}""", "hi")]
    [InlineData("""{"a":1,"a":2}""", "{}", "hi\n{\"a\":1,\"a\":2}")]
    public async Task A_result_that_repeats_a_key_is_read(string structured, string meta, string text)
    {
        await using TestServer server = Sending(
            page: """{"tools":[{"name":"t"}]}""",
            result: $$"""{"content":[{"type":"text","text":"hi"}],"structuredContent":{{structured}},"_meta":{{meta}}}""");

        ToolResult result = await (await server.ConnectAsync()).Tools[0].CallAsync();

        Assert.Equal((false, text), (result.IsError, result.Text));
    }

    [Theory]
    [InlineData("""{"tools":[{"name":"t","description":"first","description":"last"}]}""")]
    [InlineData("""{"tools":[{"name":"first","name":"t","description":"last"}]}""")]
    [InlineData("""{"tools":[{"name":"t","description":"last","inputSchema":{"type":"object","properties":{"a":{},"a":{}}}}]}""")]
    public async Task In_a_list_the_last_of_a_repeated_key_counts(string page)
    {
        await using TestServer server = Sending(page, result: "{}");

        Tool tool = Assert.Single((await server.ConnectAsync()).Tools);

        Assert.Equal(("shop_t", "last"), (tool.Name, tool.Description));
    }

    // The SDK's types cannot repeat a key, so the answers go in on the way out.
    private static TestServer Sending(string page, string result) => new(Link.HandshakeStream, mcp => mcp
        .WithListToolsHandler((_, _) => new(new ListToolsResult()))
        .WithCallToolHandler((_, _) => new(new CallToolResult()))
        .WithMessageFilters(filters => filters.AddOutgoingFilter(next => (context, cancellation) =>
        {
            if (context.JsonRpcMessage is JsonRpcResponse { Result: JsonObject answer } response && !answer.ContainsKey("capabilities"))
            {
                response.Result = JsonNode.Parse(answer.ContainsKey("tools") ? page : result);
            }

            return next(context, cancellation);
        })));
}
