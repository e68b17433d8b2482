using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Bridges.Tests;

/// <summary>A client that writes its own requests, against servers without sessions.</summary>
public sealed class ApprovalStateTests : IAsyncDisposable
{
    private const string Order = """{"order":7}""";
    private const string Yes = """{"action":"accept","content":{"approve":true}}""";
    private const string No = """{"action":"decline"}""";

    private readonly Shop _shop = new();
    private readonly FakeTimeProvider _time = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly List<TestServer> _servers = [];
    private readonly List<string> _shipRounds = [];

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        foreach (TestServer server in _servers)
        {
            await server.DisposeAsync();
        }
    }

    [Fact]
    public async Task State_or_an_answer_that_the_client_made_up_leads_to_the_question()
    {
        var call = new Call(await StartAsync());
        string key = KeyOf(call);

        foreach (string state in (string[])[null, "", key, key + "asked", "approval~~", "approval~!~.~approved.9.9..9", "approval~WzFd~x"])
        {
            Assert.True(AsksForApproval(await SendAsync(call with { State = state })), state);
            Assert.True(AsksForApproval(await SendAsync(call with { State = state, Key = key, Answer = Yes })), state);
        }

        Assert.Empty(_shop.Refunds);
    }

    [Fact]
    public async Task State_that_was_changed_anywhere_approves_nothing()
    {
        Call approved = await AnswerAsync(new(await StartAsync(), "ship"), Yes);
        Call answered = await AnswerAsync(approved, Yes);

        IEnumerable<string> changes = answered.State.Select((letter, at) => answered.State.Remove(at, 1).Insert(at, letter == '1' ? "2" : "1"));
        foreach (string changed in changes.Append(answered.State + "x").Append(answered.State[..^1]))
        {
            Assert.True(AsksForApproval(await SendAsync(answered with { State = changed })), changed);
        }

        Assert.Equal("shipped", TextOf(await SendAsync(answered)));
        Assert.Equal([":", "à.b~c:where"], _shipRounds);
    }

    [Fact]
    public async Task An_approval_serves_no_other_arguments_tool_user_or_server()
    {
        Call approved = await AnswerAsync(new(await StartAsync()) { Claim = "sub=ann" }, Yes);
        Call[] moved =
        [
            approved with { Arguments = """{"order":8}""" },
            approved with { Tool = "refund_too" },
            approved with { Claim = "sub=bob" },
            approved with { Claim = null },
            approved with { Server = await StartAsync() },
        ];

        foreach (Call call in moved)
        {
            Assert.True(AsksForApproval(await SendAsync(call with { Key = KeyOf(call) })), call.ToString());
        }

        Assert.Empty(_shop.Refunds);
        Assert.Equal("refunded", TextOf(await SendAsync(approved)));
    }

    [Fact]
    public async Task Users_without_an_id_are_told_apart_by_their_other_claims()
    {
        Call approved = await AnswerAsync(new(await StartAsync()) { Claim = "email=ann@example.com" }, Yes);

        Assert.True(AsksForApproval(await SendAsync(approved with { Claim = "email=bob@example.com" })));
        Assert.Equal("refunded", TextOf(await SendAsync(approved)));
    }

    [Fact]
    public async Task An_approval_that_is_sent_many_times_runs_the_tool_once()
    {
        Call approved = await AnswerAsync(new(await StartAsync()), Yes);

        JsonNode[] results = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => SendAsync(approved)));

        Assert.Equal([7], _shop.Refunds);
        Assert.Equal(7, results.Count(AsksForApproval));
    }

    [Theory]
    [InlineData(No)]
    [InlineData("\"yes\"")]
    [InlineData("{}")]
    public async Task Anything_but_a_yes_is_a_refusal_that_cannot_be_taken_back(string answer)
    {
        Call refused = await AnswerAsync(new(await StartAsync()), answer);

        Assert.Contains("did not approve", TextOf(await SendAsync(refused)));
        Assert.True(AsksForApproval(await SendAsync(refused with { Answer = Yes })));
        Assert.Empty(_shop.Refunds);
    }

    [Fact]
    public async Task The_state_of_a_question_is_no_approval_without_its_answer()
    {
        Call approved = await AnswerAsync(new(await StartAsync()), Yes);

        Assert.True(AsksForApproval(await SendAsync(approved with { Key = null })));
        Assert.Empty(_shop.Refunds);
    }

    [Theory]
    [InlineData(null, 10)]
    [InlineData(60, 60)]
    public async Task A_late_answer_leads_to_a_new_question_that_can_be_answered(int? setMinutes, int minutes)
    {
        var call = new Call(await StartAsync(setMinutes is null ? null : new() { ApprovalLifetime = TimeSpan.FromMinutes(minutes) }));
        Call late = await AnswerAsync(call, Yes);

        _time.Advance(TimeSpan.FromMinutes(minutes));
        Call inTime = await AnswerAsync(late, Yes);
        Assert.Empty(_shop.Refunds);
        _time.Advance(TimeSpan.FromMinutes(minutes - 1));

        Assert.Equal("refunded", TextOf(await SendAsync(inTime)));
    }

    [Fact]
    public async Task A_guarded_tool_gets_no_state_or_answer_before_it_has_asked()
    {
        var call = new Call(await StartAsync(), "ship") { State = "à.b~c", Key = "where", Answer = Yes };

        await SendAsync(await AnswerAsync(call, Yes));

        Assert.Equal([":"], _shipRounds);
    }

    [Theory]
    [InlineData(2, true, "refund", 1)]
    [InlineData(3, true, "ship", 1)]
    [InlineData(2, false, "refund", 2)]
    [InlineData(4, false, "refund", 4)]
    [InlineData(2, false, "ship", 3)]
    [InlineData(3, false, "ship", 5)]
    public async Task Replicas_that_take_turns_finish_a_call_and_with_a_shared_key_ask_once(int replicas, bool shareKey, string tool, int approvals)
    {
        McpServingOptions options = shareKey ? new() { ApprovalKey = RandomNumberGenerator.GetBytes(32) } : null;
        for (int started = 0; started < replicas; started++)
        {
            await StartAsync(options);
        }

        List<string> questions = [];
        await using McpConnection connection = await McpConnection.ConnectAsync(
            "shop",
            () => new HttpClientTransport(new() { Endpoint = _servers[0].Url, TransportMode = HttpTransportMode.StreamableHttp }, new HttpClient(new RoundRobin(_servers)), ownsHttpClient: true),
            _servers[0].Options(question =>
            {
                questions.Add(question.Message);
                return new() { Action = "accept" };
            }));

        ToolResult result = await connection.Tools["shop_" + tool].CallAsync(Order);

        Assert.Equal(tool == "ship" ? "shipped" : "refunded", result.Text);
        Assert.Equal(tool == "ship" ? [":", "à.b~c:where"] : [], _shipRounds);
        Assert.Equal(tool == "ship" ? [] : [7], _shop.Refunds);
        Assert.Equal(approvals, questions.Count(question => question.StartsWith("Run the tool", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_tool_that_is_made_anew_for_each_request_can_be_approved()
    {
        await using var server = new TestServer(Link.Http, mcp => mcp.Services.Configure<McpServerOptions>(options => options.ToolCollection = [_shop.RefundTool.AsMcpServerTool()]));
        await server.StartAsync();

        Assert.Equal("refunded", TextOf(await SendAsync(await AnswerAsync(new(server), Yes))));
    }

    [Fact]
    public void A_short_key_and_an_empty_lifetime_are_refused()
    {
        Assert.Contains("32 bytes", Assert.Throws<ArgumentException>(() => new McpServingOptions { ApprovalKey = new byte[31] }).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => new McpServingOptions { ApprovalLifetime = TimeSpan.Zero });
    }

    private static string KeyOf(Call call) => "approval-" + Convert.ToHexStringLower(SHA256.HashData(Utf8($"{call.Tool}\n{call.Arguments}")));

    private static bool AsksForApproval(JsonNode result) => result["inputRequests"]?.ToJsonString().Contains("Run the tool") == true;

    private static string TextOf(JsonNode result) => (string)result["content"]?[0]["text"];

    private async Task<TestServer> StartAsync(McpServingOptions options = null)
    {
        Tool[] tools = [_shop.RefundTool, _shop.RefundTool.WithName("refund_too"), Running("ship", Ship).WithApproval()];
        var server = new TestServer(Link.Http, mcp => mcp.WithTypedTools(tools, options).Services.AddSingleton<TimeProvider>(_time))
        {
            ConfigureWeb = web => web.Use((context, next) =>
            {
                if (context.Request.Headers["Claim"].ToString().Split('=') is [var type, var value])
                {
                    // Each request has a new token.
                    context.User = new(new ClaimsIdentity([new(type, value), new("jti", Guid.NewGuid().ToString())], "test"));
                }

                return next(context);
            }),
        };
        _servers.Add(server);
        await server.StartAsync();
        return server;
    }

    private ValueTask<ToolResult> Ship(ReadOnlyMemory<byte> arguments, ToolContext context, CancellationToken cancellation)
    {
        CallToolRequestParams call = context.Services.GetRequiredService<RequestContext<CallToolRequestParams>>().Params;
        _shipRounds.Add($"{call.RequestState}:{string.Join(',', call.InputResponses?.Keys ?? [])}");
        if (call.InputResponses?.ContainsKey("where") == true)
        {
            return new(ToolResult.FromText("shipped"));
        }

        InputRequest where = InputRequest.ForElicitation(new() { Message = "Where?", RequestedSchema = new() });
        throw new InputRequiredException(new Dictionary<string, InputRequest> { ["where"] = where }, "à.b~c");
    }

    /// <summary>Sends a call, and returns the call that answers its one question.</summary>
    private async Task<Call> AnswerAsync(Call call, string answer)
    {
        JsonNode asking = await SendAsync(call);
        return call with { State = (string)asking["requestState"], Key = asking["inputRequests"].AsObject().Single().Key, Answer = answer };
    }

    private async Task<JsonNode> SendAsync(Call call)
    {
        var parameters = new JsonObject
        {
            ["name"] = call.Tool,
            ["arguments"] = JsonNode.Parse(call.Arguments),
            ["requestState"] = call.State,
            ["inputResponses"] = call.Key is null ? null : new JsonObject { [call.Key] = JsonNode.Parse(call.Answer) },
            ["_meta"] = JsonNode.Parse("""
                {"io.modelcontextprotocol/protocolVersion":"2026-07-28","io.modelcontextprotocol/clientInfo":{"name":"t","version":"1"},
                "io.modelcontextprotocol/clientCapabilities":{"elicitation":{"form":{}}}}
                """),
        };
        var body = new JsonObject { ["jsonrpc"] = "2.0", ["id"] = 1, ["method"] = "tools/call", ["params"] = parameters };
        using var request = new HttpRequestMessage(HttpMethod.Post, call.Server.Url)
        {
            Content = new StringContent(body.ToJsonString(), null, "application/json"),
            Headers =
            {
                { "Accept", "application/json, text/event-stream" }, { "MCP-Protocol-Version", "2026-07-28" },
                { "Mcp-Method", "tools/call" }, { "Mcp-Name", call.Tool }, { "Claim", call.Claim },
            },
        };
        using HttpResponseMessage response = await _http.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        return JsonNode.Parse(text[text.IndexOf('{')..])["result"] ?? throw new InvalidOperationException(text);
    }

    private sealed record Call(TestServer Server, string Tool = "refund", string Arguments = Order, string State = null, string Key = null, string Answer = null, string Claim = null);

    private sealed class RoundRobin(List<TestServer> replicas) : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
    {
        private int _requests;

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            if (request.Headers.TryGetValues("Mcp-Method", out IEnumerable<string> method) && method.Single() == "tools/call")
            {
                request.RequestUri = replicas[_requests++ % replicas.Count].Url;
            }

            return base.SendAsync(request, cancellationToken);
        }
    }
}
