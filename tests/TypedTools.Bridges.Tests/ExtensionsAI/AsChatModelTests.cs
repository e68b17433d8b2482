using System.Net;
using Microsoft.Extensions.AI;

namespace TypedTools.Bridges.Tests;

public sealed class AsChatModelTests
{
    [Fact]
    public async Task A_function_loop_inside_the_client_cannot_run_our_tools_past_approval()
    {
        var shop = new Shop();
        using var client = new FunctionInvokingChatClient(new ScriptedModel().Call("refund", """{"order":7}""").AsChatClient());

        Conversation result = await Scope(new() { Tools = shop.Tools }, Model(client.AsChatModel())).RunAsync("Refund order 7.");

        Assert.Equal(StopReason.Paused, result.StopReason);
        Assert.Empty(shop.Refunds);
    }

    [Fact]
    public async Task Calls_that_the_client_ran_itself_are_not_run_again()
    {
        ScriptedModel inner = new ScriptedModel().Call("own").Reply("Done.");
        using var client = new FunctionInvokingChatClient(inner.AsChatClient()) { AdditionalTools = [AIFunctionFactory.Create(() => 1, "own")] };

        Conversation result = await Model(client.AsChatModel()).RunAsync("Go.");

        Assert.Equal(["Go.", "Done."], result.History.Select(message => message.Text));
        Assert.Empty(result.History[1].ToolCalls);
    }

    [Theory]
    [InlineData("files.read")]
    [InlineData("a_name_of_more_than_sixty_four_characters_that_an_mcp_server_might_offer")]
    public async Task An_imported_name_is_mapped_to_a_legal_one_and_back(string name)
    {
        ScriptedModel inner = new ScriptedModel().Reply(request => ScriptedReply.Call(request.Tools[0].Name)).Reply("Done.");

        Conversation result = await Scope(new() { Tools = [Returning(name, ToolResult.FromText("read"))] }, Model(inner.AsChatClient().AsChatModel())).RunAsync("Go.");

        Assert.Equal((name, "read"), (result.History[1].ToolCalls[0].Name, result.History[2].Text));
        Assert.Matches("^[a-zA-Z0-9_-]{1,64}$", inner.ToolRuns[0].Name);
    }

    [Fact]
    public async Task A_tools_image_reaches_the_client_as_an_image()
    {
        ScriptedModel inner = new ScriptedModel().Call("logo").Reply("Nice.");

        await Scope(new() { Tools = [Shop.LogoTool] }, Model(inner.AsChatClient().AsChatModel())).RunAsync("Show it.");

        Assert.Equal(PngBytes, inner.Requests[1].Messages[^1].Parts.OfType<Media>().Single().Data.ToArray());
    }

    [Fact]
    public async Task Arguments_that_the_client_could_not_parse_do_not_run_the_tool()
    {
        ScriptedModel inner = new ScriptedModel().Call("any", """{"text":"hal""").Reply("Sorry.");

        await Scope(new() { Tools = [Returning("any", ToolResult.FromText("ran"))] }, Model(inner.AsChatClient().AsChatModel())).RunAsync("Go.");

        Assert.True(Assert.Single(inner.ToolRuns).IsError);
    }

    [Theory]
    [InlineData("acme/one", 1)]
    [InlineData("other/one", 0)]
    public async Task Reasoning_stored_by_the_first_release_goes_back_only_to_its_provider(string name, int expected)
    {
        ScriptedModel inner = new ScriptedModel(name).Reply("Done.");
        var kept = new ReasoningPart("Hm.") { ProviderData = new("extensions-ai.v1:acme", Utf8("""{"$type":"reasoning","text":"Hm.","protectedData":"signature"}""")) };

        await inner.AsChatClient().AsChatModel().GenerateAsync(new() { Messages = [Message.Assistant(kept, "Hi.")] });

        Assert.Equal(expected, inner.Requests[0].Messages[0].Parts.OfType<ReasoningPart>().Count());
    }

    [Theory]
    [InlineData(null, ProviderErrorKind.Unavailable)]
    [InlineData(HttpStatusCode.BadRequest, ProviderErrorKind.Rejected)]
    [InlineData(HttpStatusCode.Unauthorized, ProviderErrorKind.Authentication)]
    [InlineData(HttpStatusCode.TooManyRequests, ProviderErrorKind.Overloaded)]
    [InlineData(HttpStatusCode.NotImplemented, ProviderErrorKind.Rejected)]
    [InlineData(HttpStatusCode.BadGateway, ProviderErrorKind.Unavailable)]
    public async Task A_clients_failure_is_a_provider_exception_of_the_right_kind(HttpStatusCode? status, ProviderErrorKind kind)
    {
        var thrown = new InvalidOperationException("It failed.", new HttpRequestException("Cause.", null, status));
        IChatModel model = new ScriptedModel().Fail(thrown).AsChatClient().AsChatModel();

        ProviderException failure = await Assert.ThrowsAsync<ProviderException>(() => Model(model).RunAsync("Go."));

        Assert.Equal((kind, status, thrown), (failure.Kind, failure.StatusCode, failure.InnerException));
    }

    [Theory]
    [InlineData("rate_limit_exceeded", ProviderErrorKind.Overloaded)]
    [InlineData("server_error", ProviderErrorKind.Unavailable)]
    [InlineData("invalid_prompt", ProviderErrorKind.Rejected)]
    public async Task An_error_inside_a_response_has_the_kind_of_its_code(string code, ProviderErrorKind kind)
    {
        var response = new ChatResponse(new ChatMessage(ChatRole.Assistant, [new ErrorContent("No.") { ErrorCode = code }]));
        IChatClient client = new ScriptedModel().AsChatClient().AsBuilder().Use((_, _, _, _) => Task.FromResult(response), null).Build();

        Assert.Equal(kind, (await Assert.ThrowsAsync<ProviderException>(() => Model(client.AsChatModel()).RunAsync("Go."))).Kind);
    }

    [Fact]
    public async Task A_listeners_exception_passes_unchanged_and_a_setting_that_cannot_be_sent_is_an_error()
    {
        IChatModel model = new ScriptedModel().Reply("Hello.").AsChatClient().AsChatModel();
        var request = new ModelRequest { Messages = [Message.User("Hi.")] };

        await Assert.ThrowsAsync<FormatException>(() => model.GenerateAsync(request with { OnDelta = _ => throw new FormatException() }).AsTask());
        ProviderException failure = await Assert.ThrowsAsync<ProviderException>(() => model.GenerateAsync(request with { Settings = new() { ExtraBody = "{}" } }).AsTask());
        Assert.Equal(ProviderErrorKind.Unsupported, failure.Kind);
    }
}
