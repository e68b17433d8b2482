using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Bridges.Tests;

public sealed class AsChatClientTests
{
    private static readonly Usage Spent = new() { InputTokens = 100, OutputTokens = 20, CachedTokens = 30, CacheWriteTokens = 10, ReasoningTokens = 5 };

    private static readonly ModelReply Signed = new()
    {
        Message = Message.Assistant(
            new ReasoningPart("First I think.") { ProviderData = Data(1) },
            new ReasoningPart("") { ProviderData = Data(2) },
            "Let me look. ",
            new ProviderPart(Data(3)),
            new TextPart("Found it.") { ProviderData = Data(4) },
            new ToolCall("c1", "multiply", Utf8("""{"a":6,"b":7}""")) { ProviderData = Data(5) }),
        FinishReason = FinishReason.ToolCalls,
        Usage = Spent,
        Id = "reply-1",
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Signatures_and_provider_blocks_come_back_in_order_after_the_messages_are_stored(bool streaming)
    {
        ScriptedModel model = new ScriptedModel { ChunkSize = 3 }.Reply(Signed).Reply("42.");
        IChatClient client = model.AsChatClient();

        ChatResponse first = streaming ? await client.GetStreamingResponseAsync("Go.").ToChatResponseAsync() : await client.GetResponseAsync("Go.");
        ChatMessage[] stored = JsonSerializer.Deserialize<ChatMessage[]>(JsonSerializer.Serialize(first.Messages, AIJsonUtilities.DefaultOptions), AIJsonUtilities.DefaultOptions);
        await client.GetResponseAsync([new(ChatRole.User, "Go."), .. stored, new(ChatRole.Tool, [new FunctionResultContent("c1", 42)])]);

        Assert.Equal(("Let me look. Found it.", ChatFinishReason.ToolCalls, "reply-1"), (first.Text, first.FinishReason, first.ResponseId));
        Assert.Equal("First I think.", string.Concat(first.Messages[0].Contents.OfType<TextReasoningContent>()));
        Assert.Equal((100, 20, 30, 5), (first.Usage.InputTokenCount, first.Usage.OutputTokenCount, first.Usage.CachedInputTokenCount, first.Usage.ReasoningTokenCount));
        Assert.Equal(Signed.Message.Parts.Select(Describe), model.Requests[1].Messages[1].Parts.Select(Describe));
        Assert.Equal(("multiply", "42"), (model.Requests[1].ToolResults[0].Name, model.Requests[1].ToolResults[0].Text));
    }

    [Fact]
    public async Task Messages_stored_by_the_first_release_keep_their_signatures()
    {
        const string Stored = """
            [{"role":"assistant","contents":[
              {"additionalProperties":{"typedtools.outline.v1":"[{\"reasoning\":\"Hm.\",\"provider\":\"acme\",\"data\":\"1\"},{\"length\":3}]"}},
              {"$type":"reasoning","text":"Hm."},{"$type":"text","text":"Hi."},
              {"$type":"functionCall","callId":"c1","name":"f","additionalProperties":{"typedtools.providerData.v1":"{\"provider\":\"acme\",\"data\":\"2\"}"}}]}]
            """;
        ScriptedModel model = new ScriptedModel().Reply("Done.");

        await model.AsChatClient().GetResponseAsync(JsonSerializer.Deserialize<ChatMessage[]>(Stored, AIJsonUtilities.DefaultOptions));

        Assert.Equal(["ReasoningPart Hm. acme 1", "TextPart Hi.  ", "ToolCall c1 f {} acme 2"], model.Requests[0].Messages[0].Parts.Select(Describe));
    }

    [Fact]
    public async Task Text_that_the_application_redacted_stays_redacted()
    {
        ScriptedModel model = new ScriptedModel().Reply(Signed).Reply("Done.");
        IChatClient client = model.AsChatClient();
        ChatResponse first = await client.GetResponseAsync("Go.");

        first.Messages[0].Contents.OfType<TextContent>().Last().Text = "***";
        await client.GetResponseAsync(first.Messages);

        Assert.Equal("Let me look. ***", model.Requests[1].Messages[0].Text);
    }

    [Fact]
    public async Task Text_streams_piece_by_piece_and_leaving_early_ends_the_request()
    {
        TaskCompletionSource<CancellationToken> request = new();
        ScriptedModel model = new ScriptedModel { ChunkSize = 2 }.Reply((_, cancellation) =>
        {
            request.SetResult(cancellation);
            return new("A long answer.");
        });

        ChatResponseUpdate first = await model.AsChatClient().GetStreamingResponseAsync("Go.").FirstAsync();

        Assert.Equal("A ", first.Text);
        Assert.True((await request.Task).IsCancellationRequested);
    }

    [Fact]
    public async Task A_failure_in_the_middle_of_a_stream_reaches_the_reader()
    {
        var failure = new ProviderException("Cut off.");
        IChatClient client = new ScriptedModel().Reply(ScriptedReply.Text("Half").ThenFail(failure)).AsChatClient();

        Assert.Same(failure, await Assert.ThrowsAsync<ProviderException>(() => client.GetStreamingResponseAsync("Go.").ToChatResponseAsync()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_request_and_its_reply_survive_both_bridges(bool streaming)
    {
        ScriptedModel inner = new ScriptedModel("acme/one").Reply(Signed).Reply("42.");
        IChatModel model = inner.AsChatClient().AsChatModel();
        Message asked = Message.User(
            "Look.",
            Media.Image(PngBytes).WithDetail(ImageDetail.Low),
            Media.Audio(WavBytes),
            Media.Document(Utf8("%PDF-1.4"), fileName: "a.pdf"),
            Media.FromUrl("https://example.com/photo", MediaKind.Image),
            Media.FromFileId("acme", "file-1", "application/pdf"));
        var request = new ModelRequest
        {
            Messages = [Message.System("Earlier."), asked],
            Instructions = "Be brief.",
            Tools = [Shop.MultiplyTool.WithStrict()],
            Output = OutputFormat.FromSchema("answer", Utf8("""{"type":"object"}""")),
            Settings = new() { Temperature = 0.7, MaxOutputTokens = 9, Thinking = ThinkingLevel.Low, ToolChoice = ToolChoice.Named("multiply"), ParallelToolCalls = false, WebSearch = true },
            OnDelta = streaming ? _ => default : null,
        };

        ModelReply reply = await model.GenerateAsync(request);
        await model.GenerateAsync(request with { Messages = [asked, reply.Message, Message.Tool(new ToolResultPart("c1", "multiply", ["No."], isError: true))] });

        ModelRequest arrived = inner.Requests[0];
        Assert.Equal(("acme/one", Spent, FinishReason.ToolCalls), (model.Name, reply.Usage, reply.FinishReason));
        Assert.Equal((request.Settings, "Be brief.", "answer", true), (arrived.Settings, arrived.Instructions, arrived.Output.Name, arrived.Tools[0].IsStrict));
        Assert.Equal([MessageRole.System, MessageRole.User], arrived.Messages.Select(message => message.Role));
        Assert.Equal(asked.Parts.Select(Describe), arrived.Messages[1].Parts.Select(Describe));
        Assert.Equal(Signed.Message.Parts.Select(Describe), inner.Requests[1].Messages[1].Parts.Select(Describe));
        Assert.True(inner.Requests[1].ToolResults[0].IsError);
    }

    [Fact]
    public async Task A_tool_that_no_model_has_is_an_error_that_names_it()
    {
        IChatClient client = new ScriptedModel().AsChatClient();

        Assert.Contains("file_search", (await Assert.ThrowsAsync<NotSupportedException>(() => client.GetResponseAsync("Go.", new() { Tools = [new HostedFileSearchTool()] }))).Message);
    }

    private static ProviderData Data(int number) => new("acme", Utf8($$"""{"signature":{{number}}}"""));

    private static string Describe(ContentPart part) => $"{part.GetType().Name} {part switch
    {
        TextPart text => text.Text,
        ReasoningPart reasoning => reasoning.Text,
        ToolCall call => $"{call.Id} {call.Name} {call.Arguments.Decode()}",
        Media media => $"{media.Kind} {media.MediaType} {media.Data.Length} {media.Url} {media.FileId} {media.FileName} {media.Detail}",
        _ => "",
    }} {part.ProviderData?.Provider} {part.ProviderData?.Json.Decode()}";
}
