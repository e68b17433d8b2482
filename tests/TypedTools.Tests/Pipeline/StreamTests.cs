using TypedTools.Testing;
using static TypedTools.Steps;

namespace TypedTools.Tests.Pipeline;

public class StreamTests
{
    [Fact]
    public async Task A_stream_tells_each_stage_in_order_and_ends_with_what_RunAsync_returns()
    {
        var thinking = new ModelReply { Message = Message.Assistant(new ReasoningPart("hm"), new ToolCall("1", "a", "{}"u8.ToArray()), new ToolCall("2", "b", "{}"u8.ToArray())) };
        var model = new ScriptedModel { ChunkSize = 100 }.When("go", thinking, "done");
        Step step = Scope(new() { Tools = [new Probe().Tool("a")] }, Model(model));

        List<RunEvent> events = await step.StreamAsync("go").ToListAsync();

        Assert.Equal(
            "ReasoningDelta ArgumentsDelta ArgumentsDelta UsageReported ToolCallsReady ToolFailed ToolStarted ToolCompleted TextDelta UsageReported RunCompleted",
            string.Join(' ', events.Select(e => e.GetType().Name)));
        Assert.Equal((await step.RunAsync("go")).ToJson(), ((RunCompleted)events[^1]).Conversation.ToJson());
    }

    [Fact]
    public async Task A_reader_that_stalls_holds_the_model_back_and_one_that_leaves_ends_it()
    {
        var model = new EndlessModel();

        await foreach (RunEvent _ in Model(model).StreamAsync("go"))
        {
            await Task.Delay(100);
            Assert.InRange(model.Sent, 1, 100);
            break;
        }

        Assert.True(model.Ended);
    }

    [Fact]
    public async Task A_reader_that_leaves_cancels_a_running_tool_and_waits_for_it()
    {
        bool woundDown = false;
        Tool tool = new Probe().Tool("a", async (context, token) =>
        {
            await context.ReportProgressAsync("working");
            await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            woundDown = true;
            return "";
        });

        await Scope(new() { Tools = [tool] }, Model(new ScriptedModel().Call("a"))).StreamAsync("go").FirstAsync(e => e is ToolProgressed);

        Assert.True(woundDown);
    }

    [Fact]
    public async Task A_failure_comes_after_the_events_before_it()
    {
        var model = new ScriptedModel().Reply(ScriptedReply.Text("half").ThenFail(new ProviderException("gone")));
        string text = "";

        await Assert.ThrowsAsync<ProviderException>(async () =>
        {
            await foreach (RunEvent e in Model(model).StreamAsync("go"))
            {
                text += ((TextDelta)e).Text;
            }
        });

        Assert.Equal("half", text);
    }

    private sealed class EndlessModel : IChatModel
    {
        public string Name => "endless/model";

        public int Sent { get; private set; }

        public bool Ended { get; private set; }

        public async ValueTask<ModelReply> GenerateAsync(ModelRequest request, CancellationToken cancellationToken = default)
        {
            for (; !cancellationToken.IsCancellationRequested; Sent++)
            {
                await request.OnDelta(new ModelDelta(DeltaKind.Text, "x"));
            }

            Ended = true;
            throw new OperationCanceledException(cancellationToken);
        }
    }
}
