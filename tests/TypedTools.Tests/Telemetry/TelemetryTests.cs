using System.Diagnostics;
using System.Text.Json;
using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests;

[Collection(typeof(Listening))]
public class TelemetryTests
{
    private static readonly Usage Twelve = new() { InputTokens = 10, OutputTokens = 2, CachedTokens = 4 };
    private static readonly Tool Lookup = ToolThat(() => ToolResult.FromText("private result"));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Spans_nest_through_tools_and_sub_agents(bool streamed)
    {
        using var seen = new Collector();
        Step step = Calling(Calling(Lookup, "b/inner").AsTool("helper", "Helps."), "a/outer", """{"prompt":"Go."}""");
        var options = new RunOptions { AgentName = "shop" };

        await (streamed ? step.StreamAsync("Hi.", options).ToListAsync().AsTask() : (Task)step.RunAsync("Hi.", options));

        const string Helper = "invoke_agent shop > execute_tool helper > invoke_agent helper";
        Assert.Equal(
            [
                "invoke_agent shop > chat outer", $"{Helper} > chat inner", $"{Helper} > execute_tool lookup", $"{Helper} > chat inner", Helper,
                "invoke_agent shop > execute_tool helper", "invoke_agent shop > chat outer", "invoke_agent shop",
            ],
            seen.Spans.Select(seen.PathOf));
        Assert.Equal(40L, seen.Span("invoke_agent shop").GetTagItem("gen_ai.usage.input_tokens"));
        Assert.Equal(streamed, seen.Points().Exists(point => point.Metric == "gen_ai.client.operation.time_to_first_chunk"));
    }

    [Fact]
    public async Task Spans_and_metrics_carry_the_conventional_names()
    {
        using var seen = new Collector();

        await Calling(Lookup, "google/gemini/x").RunAsync("Hi.", new() { ModelMiddleware = [new PriceList { ["google"] = new(50_000, 0) }.AsMiddleware()] });

        Activity chat = seen.Span("chat gemini/x");
        Assert.Equal((ActivityKind.Client, "gcp.gemini", 4L), (chat.Kind, chat.GetTagItem("gen_ai.provider.name"), chat.GetTagItem("gen_ai.usage.cache_read.input_tokens")));
        Assert.Equal(["tool_call"], (string[])chat.GetTagItem("gen_ai.response.finish_reasons"));
        Assert.Equal("call_1", seen.Span("execute_tool lookup").GetTagItem("gen_ai.tool.call.id"));
        Assert.Equal(1.0, seen.Span("invoke_agent").GetTagItem("typedtools.usage.cost"));
        const string Chat = "gen_ai.operation.name=chat;gen_ai.provider.name=gcp.gemini;gen_ai.request.model=gemini/x;";
        Assert.Equal(
            [
                ("gen_ai.client.operation.duration", Chat, 2),
                ("gen_ai.client.token.usage", Chat + "gen_ai.token.type=input;", 2),
                ("gen_ai.client.token.usage", Chat + "gen_ai.token.type=output;", 2),
                ("gen_ai.execute_tool.duration", "gen_ai.operation.name=execute_tool;gen_ai.tool.name=lookup;", 1),
                ("gen_ai.invoke_agent.duration", "gen_ai.operation.name=invoke_agent;typedtools.stop_reason=Completed;", 1L),
            ],
            seen.Points().Select(point => (point.Metric, point.Tags, point.Count)).Order());
        Assert.Equal([20, 4], seen.Points().Where(point => point.Metric == "gen_ai.client.token.usage").Select(point => point.Sum));
    }

    [Fact]
    public async Task Metrics_need_no_tracer()
    {
        using var seen = new Collector("nothing");

        await Calling(Lookup).RunAsync("Hi.");

        Assert.Equal((0, 5), (seen.Spans.Count, seen.Points().Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Content_is_traced_only_on_request_and_media_never(bool wanted)
    {
        using var seen = new Collector();
        Media bytes = Media.Document("MEDIAMEDIAMEDIA"u8.ToArray(), "text/plain");
        Step step = Scope(
            new() { Instructions = "private instructions" },
            Calling(ToolThat(() => ToolResult.FromContent(["private result", bytes])), arguments: """{"q":"private argument"}"""));

        await step.RunAsync(Message.User("private prompt", bytes, Media.FromUrl("https://example.com/a.png?sig=MEDIA")), new() { TraceContent = wanted });

        Assert.All(["instructions", "result", "argument", "prompt", "answer"], word => Assert.Equal(wanted, seen.Everything().Contains("private " + word)));
        Assert.DoesNotMatch("MEDIA|TUVESU", seen.Everything());
        if (wanted)
        {
            JsonElement call = JsonElement.Parse((string)seen.Span("chat one").GetTagItem("gen_ai.output.messages"))[0].GetProperty("parts")[0];
            Assert.Equal(("tool_call", "private argument"), (call.GetProperty("type").GetString(), call.GetProperty("arguments").GetProperty("q").GetString()));
        }
    }

    [Fact]
    public async Task A_tools_exception_is_in_the_trace_in_full_and_the_run_is_not_marked()
    {
        using var seen = new Collector();

        await Calling(ToolThat(() => throw new IOException("Disk full."))).RunAsync("Hi.");

        Activity tool = seen.Span("execute_tool lookup");
        Assert.Equal((ActivityStatusCode.Error, "System.IO.IOException"), (tool.Status, tool.GetTagItem("error.type")));
        Assert.Contains(new("exception.message", "Disk full."), Assert.Single(tool.Events).Tags);
        Assert.Equal(ActivityStatusCode.Unset, seen.Span("invoke_agent").Status);
    }

    [Fact]
    public async Task Each_model_of_a_failover_has_its_own_span()
    {
        using var seen = new Collector();

        await Model(new FailoverModel(new ScriptedModel("a/one").Fail(ProviderErrorKind.Overloaded), new ScriptedModel("b/two").Reply("Hi."))).RunAsync("Hi.");

        Assert.Equal([("chat one", "overloaded"), ("chat two", null), ("invoke_agent", null)], seen.Spans.Select(span => (span.DisplayName, (string)span.GetTagItem("error.type"))));
    }

    [Fact]
    public async Task With_nobody_listening_tracing_allocates_nothing()
    {
        var model = new ScriptedModel();
        var start = new Conversation();
        var context = new RunContext(new RunState(RunOptions.Default, NoJournal.Instance, null, null), default);
        Step step = Step.From(conversation => conversation);
        using var attempt = new ToolAttempt(new CallSlot(new ToolCall("1", "lookup", "{}"u8.ToArray()), context) { Tool = Lookup });

        Assert.Equal(await AllocatedAsync(() => step.EnterAsync(start, context, null)), await AllocatedAsync(() => RunTrace.EnterAsync(step, start, context, "name")));
        Assert.Equal("private result", (await ToolTrace.RunAsync(attempt)).Result.Text);
        Assert.Equal(await AllocatedAsync(attempt.RunAsync), await AllocatedAsync(() => ToolTrace.RunAsync(attempt)));
        Assert.Same(model, ModelTrace.Wrap(model, RunOptions.Default));
    }

    private static async Task<long> AllocatedAsync<T>(Func<ValueTask<T>> run)
    {
        await run();
        long before = GC.GetAllocatedBytesForCurrentThread();
        await run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static Tool ToolThat(Func<ToolResult> answer) => Tool.FromSchema("lookup", "Looks up.", "{}"u8.ToArray(), (_, _, _) => new(answer()));

    private static Step Calling(Tool tool, string model = "a/one", string arguments = "{}") =>
        Scope(new() { Tools = [tool] }, Model(new ScriptedModel(model) { Usage = Twelve }.Call(tool.Name, arguments).Reply("private answer")));
}
