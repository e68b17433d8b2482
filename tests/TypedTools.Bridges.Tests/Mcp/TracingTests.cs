using System.Collections.Concurrent;
using System.Diagnostics;

namespace TypedTools.Bridges.Tests;

// A listener hears the whole process, so these tests run alone.
[CollectionDefinition(DisableParallelization = true), Collection(typeof(TracingTests))]
public sealed class TracingTests
{
    [Theory]
    [InlineData(Link.Stream)]
    [InlineData(Link.Http)]
    public async Task A_served_steps_spans_nest_under_the_clients_tool_span(Link link)
    {
        ConcurrentDictionary<ActivitySpanId, Activity> spans = new();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "TypedTools" or "Experimental.ModelContextProtocol",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStarted = span => spans[span.SpanId] = span,
        };
        ActivitySource.AddActivityListener(listener);
        Step clerk = Scope(new() { Tools = [Shop.FindTool] }, Model(new ScriptedModel().Call("find").Reply("Tea.")));
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(clerk, "ask", "Asks the clerk."));
        McpConnection shop = await server.ConnectAsync();

        await Scope(new() { Tools = [shop] }, Model(new ScriptedModel().Call("shop_ask", """{"prompt":"Any tea?"}""").Reply("Yes."))).RunAsync("Ask.");

        List<string> lineage = [];
        for (Activity span = spans.Values.Single(span => span.DisplayName == "execute_tool find"); span is not null; span = spans.GetValueOrDefault(span.ParentSpanId))
        {
            lineage.Insert(0, span.DisplayName);
        }

        Assert.Equal(["invoke_agent", "execute_tool shop_ask", "tools/call ask", "invoke_agent", "execute_tool find"], lineage);
    }
}
