using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.AI;

namespace TypedTools.Bridges.Tests;

/// <summary>The application's own code throws while a guarded call is prepared.</summary>
public sealed partial class FailingArgumentTests
{
    private const string Secret = "the connection string";
    private const string Unwritable = """{"account":"DE89"}""";
    private const string Unbuildable = """{"vault":{"name":"main"}}""";

    private readonly Bank _bank = new();

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task A_served_call_is_shown_or_refused_and_the_server_goes_on(Link link)
    {
        List<string> questions = [];
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools([.. _bank.Tools, Shop.FindTool]));
        McpConnection shop = await server.ConnectAsync(server.Options(question =>
        {
            questions.Add(question.Message);
            return new() { Action = "accept" };
        }));

        ToolResult opened = await shop.Tools["shop_open"].CallAsync(Unbuildable);
        Assert.Equal((true, 0), (opened.IsError, questions.Count));
        ToolResult paid = await shop.Tools["shop_pay"].CallAsync(Unwritable);

        Assert.Equal(paid.IsError ? [] : [$"Run the tool 'pay' with these arguments?\n{Unwritable}"], questions);
        Assert.Equal(paid.IsError ? [] : ["DE89"], _bank.Done);
        Assert.DoesNotContain(Secret, opened.Text + paid.Text);
        Assert.False((await shop.Tools["shop_find"].CallAsync()).IsError);
        Assert.Null(shop.Error);
    }

    [Fact]
    public async Task The_function_loop_shows_both_calls_and_only_the_one_that_cannot_be_bound_fails()
    {
        ScriptedModel model = new ScriptedModel().Calls(("open", Unbuildable), ("pay", Unwritable)).Reply("Done.");
        using var client = new FunctionInvokingChatClient(model.AsChatClient());
        var options = new ChatOptions { Tools = _bank.Tools.AsAITools() };
        List<ChatMessage> history = [new(ChatRole.User, "Go.")];

        history.AddMessages(await client.GetResponseAsync(history, options));
        Assert.Empty(_bank.Done);
        history.Add(new(ChatRole.User, [.. history[^1].Contents.OfType<ToolApprovalRequestContent>().Select(request => request.CreateResponse(true))]));

        Assert.Equal("Done.", (await client.GetResponseAsync(history, options)).Text);
        Assert.Equal([true, false], model.ToolRuns.Select(run => run.IsError));
        Assert.DoesNotContain(Secret, model.ToolRuns[0].Result);
        Assert.Equal(["DE89"], _bank.Done);
    }

    [JsonConverter(typeof(ReadOnlyConverter))]
    public sealed record Account(string Number);

    [ToolSchema("""{"type":"string"}""")]
    public sealed class ReadOnlyConverter : JsonConverter<Account>
    {
        public override Account Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetString());

        public override void Write(Utf8JsonWriter writer, Account value, JsonSerializerOptions options) => throw new NotSupportedException(Secret);
    }

    public sealed class Vault
    {
        public Vault(string name) => throw new InvalidOperationException(Secret);

        public string Name { get; }
    }

    public sealed partial class Bank
    {
        public List<string> Done { get; } = [];

        /// <summary>Pays into an account.</summary>
        [Tool(RequiresApproval = true)]
        public void Pay(Account account) => Done.Add(account.Number);

        /// <summary>Opens a vault.</summary>
        [Tool(RequiresApproval = true)]
        public void Open(Vault vault) => Done.Add(vault.Name);
    }
}
