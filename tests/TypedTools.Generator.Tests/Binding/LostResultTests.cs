using System.Text.Json;

namespace TypedTools.Generator.Tests;

public partial class LostResultTests
{
    private readonly Payments _payments = new();

    [Theory]
    [InlineData("getter")]
    [InlineData("later")]
    [InlineData("sequence")]
    [InlineData("parts")]
    [InlineData("disposed")]
    public async Task A_result_that_throws_is_an_error_that_says_the_tool_ran(string name)
    {
        ToolResult result = await _payments.Tools[name].InvokeAsync(default);

        Assert.True(result.IsError);
        Assert.Matches(@"^The tool ran, but .* \w+Exception was thrown\.", result.Text);
        Assert.DoesNotContain("secret", result.Text);
    }

    [Theory]
    [InlineData("getter", false)]
    [InlineData("later", false)]
    [InlineData("cycle", false)]
    [InlineData("plain", false)]
    [InlineData("plain", true)]
    public async Task A_run_reports_a_lost_result_and_does_not_repeat_the_call(string name, bool isIdempotent)
    {
        Tool tool = _payments.Tools[name].WithSummary(_ => throw new ToolException("secret")).WithHints(new() { Idempotent = isIdempotent });
        List<RunEvent> events = [];

        Conversation run = await Steps.Scope(new() { Tools = [tool], ToolRetries = 2 }, Steps.Model(new CallsOnce(name))).RunAsync("pay", new() { OnEvent = events.Add });

        Assert.StartsWith("The tool ran, but its result could not be ", run.Text);
        Assert.DoesNotContain("secret", run.Text);
        Assert.Equal(1, _payments.Runs);
        Assert.NotNull(events.OfType<ToolFailed>().Single().Exception);
    }

    [Fact]
    public async Task An_iterator_can_refuse_a_call() => Assert.Equal("No such account.", (await Payments.RefusesTool.InvokeAsync(default)).Text);

    [Fact]
    public async Task An_iterator_can_be_cancelled() =>
        await Assert.ThrowsAsync<OperationCanceledException>(async () => await _payments.WaitsTool.InvokeAsync(default, null, new CancellationToken(canceled: true)));

    /// <summary>Calls a tool, then repeats what it was told.</summary>
    private sealed class CallsOnce(string tool) : IChatModel
    {
        public string Name => "test/calls-once";

        public ValueTask<ModelReply> GenerateAsync(ModelRequest request, CancellationToken cancellationToken = default) => new(new ModelReply
        {
            Message = request.Messages[^1] is { Role: MessageRole.Tool } told ? Message.Assistant(told.Text) : Message.Assistant(new ToolCall("1", tool, "{}".Utf8())),
        });
    }

    private sealed class Ring
    {
        public Ring Next => this;
    }

    private sealed class Receipt(string reason)
    {
        public int Total => throw new InvalidOperationException(reason);
    }

    private sealed partial class Payments
    {
        private readonly Receipt _receipt = new("secret");

        public int Runs { get; private set; }

        [Tool] private Receipt Getter() => Pay(_receipt);
        [Tool] private Ring Cycle() => Pay(new Ring());
        [Tool] private string Plain() => Pay("secret");
        [Tool] private IEnumerable<int> Sequence() => Enumerable.Range(0, 2).Select(_ => _receipt.Total);
        [Tool] private IEnumerable<ContentPart> Parts() => Sequence().Select(total => new TextPart($"{total}"));
        [Tool] private static IEnumerable<int> Refuses() => Enumerable.Range(0, 1).Select<int, int>(_ => throw new ToolException("No such account."));

        [Tool]
        private async Task<Receipt> Later()
        {
            await Task.Yield();
            return Pay(_receipt);
        }

        [Tool]
        private static JsonElement Disposed()
        {
            using var document = JsonDocument.Parse("[1]");
            return document.RootElement;
        }

        [Tool]
        private IEnumerable<int> Waits(CancellationToken token)
        {
            token.ThrowIfCancellationRequested();
            yield return _receipt.Total;
        }

        private T Pay<T>(T result)
        {
            Runs++;
            return result;
        }
    }
}
