using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Bridges.Tests;

public sealed class ApprovalTests
{
    private const string Order = """{"order":7}""";

    private readonly Shop _shop = new();

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task A_guarded_tool_runs_once_and_only_after_the_user_agrees(Link link)
    {
        Queue<ElicitResult> answers = new([new() { Action = "decline" }, new() { Action = "cancel" }, Accept("false"), Accept("\"false\""), Accept("true")]);
        List<string> questions = [];
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(_shop.RefundTool, new() { AllowUnapprovedCalls = true }));
        Tool refund = (await server.ConnectAsync(server.Options(question =>
        {
            questions.Add(question.Message);
            return answers.Dequeue();
        }))).Tools[0];

        while (answers.Count > 1)
        {
            Assert.Contains("did not approve", (await refund.CallAsync(Order)).Text);
        }

        Assert.Empty(_shop.Refunds);
        Assert.Equal("refunded", (await refund.CallAsync(Order)).Text);
        Assert.Equal([7], _shop.Refunds);
        Assert.All(questions, question => Assert.Equal($"Run the tool 'refund' with these arguments?\n{Order}", question));
    }

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task A_client_that_cannot_ask_is_refused_unless_the_application_opted_out(Link link)
    {
        await using var server = new TestServer(link, mcp => mcp
            .WithTypedTools(_shop.RefundTool)
            .WithTypedTools(_shop.RefundTool.WithName("trusted"), new() { AllowUnapprovedCalls = true }));
        ToolSet tools = (await server.ConnectAsync()).Tools;

        Assert.Contains("needs a person's approval", (await tools["shop_refund"].CallAsync(Order)).Text);
        Assert.Empty(_shop.Refunds);
        Assert.Equal("refunded", (await tools["shop_trusted"].CallAsync(Order)).Text);
    }

    [Fact]
    public async Task An_older_client_cannot_be_asked_by_a_server_without_sessions()
    {
        await using var server = new TestServer(Link.Http, mcp => mcp.WithTypedTools(_shop.RefundTool));
        McpConnectionOptions options = server.Options(_ => Accept("true"));
        options.ClientOptions.ProtocolVersion = "2025-11-25";

        Assert.Contains("needs a person's approval", (await (await server.ConnectAsync(options)).Tools[0].CallAsync(Order)).Text);
        Assert.Empty(_shop.Refunds);
    }

    [Fact]
    public async Task Nobody_is_asked_about_bad_arguments_or_a_call_that_the_rule_lets_pass()
    {
        int asked = 0;
        await using var server = new TestServer(Link.Stream, mcp => mcp.WithTypedTools(Shop.MultiplyTool.WithApproval(arguments => arguments.GetProperty("a").GetInt32() > 9)));
        Tool multiply = (await server.ConnectAsync(server.Options(_ =>
        {
            asked++;
            return Accept("true");
        }))).Tools[0];

        Assert.True((await multiply.CallAsync("""{"a":10}""")).IsError);
        Assert.Equal(("2", 0), ((await multiply.CallAsync("""{"a":1,"b":2}""")).Text, asked));
        Assert.Equal(("20", 1), ((await multiply.CallAsync("""{"a":10,"b":2}""")).Text, asked));
    }

    [Fact]
    public async Task The_user_is_shown_the_values_that_the_method_will_get()
    {
        List<string> questions = [];
        await using var server = new TestServer(Link.Http, mcp => mcp.WithTypedTools([Shop.FindTool.WithApproval(), _shop.RefundTool]));
        ToolSet tools = (await server.ConnectAsync(server.Options(question =>
        {
            questions.Add(question.Message.Split('\n')[1]);
            return Accept("true");
        }))).Tools;

        await tools["shop_find"].CallAsync();
        await tools["shop_refund"].CallAsync("""{"Order":"7"}""");

        Assert.Equal(["""{"name":"thé"}""", Order], questions);
    }

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task A_guarded_tool_that_asks_its_own_question_is_approved_once(Link link)
    {
        List<string> questions = [];
        Tool ship = Running("ship", (_, context, _) => context.Services.GetRequiredService<RequestContext<CallToolRequestParams>>().Params is { RequestState: "asked" }
            ? new(ToolResult.FromText("shipped"))
            : throw new InputRequiredException(
                new Dictionary<string, InputRequest> { ["where"] = InputRequest.ForElicitation(new() { Message = "Where?", RequestedSchema = new() }) }, "asked"));
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(ship.WithApproval()));
        McpConnection shop = await server.ConnectAsync(server.Options(question =>
        {
            questions.Add(question.Message);
            return Accept("true");
        }));

        Assert.Equal("shipped", (await shop.Tools[0].CallAsync()).Text);
        Assert.Equal(["Run the tool 'ship' with these arguments?\n{}", "Where?"], questions);
    }

    [Fact]
    public async Task An_answer_does_not_approve_a_call_with_other_arguments()
    {
        // The call changes between the question and its answer.
        await using var server = new TestServer(Link.Http, mcp => mcp.WithTypedTools(_shop.RefundTool).WithRequestFilters(filters => filters.AddCallToolFilter(next => (request, cancellation) =>
        {
            request.Params.Arguments["order"] = JsonElement.Parse(request.Params.InputResponses is null ? "7" : "8");
            return next(request, cancellation);
        })));
        McpConnection shop = await server.ConnectAsync(server.Options(question => question.Message.Contains(Order) ? Accept("true") : new() { Action = "decline" }));

        Assert.Contains("did not approve", (await shop.Tools[0].CallAsync(Order)).Text);
        Assert.Empty(_shop.Refunds);
    }

    [Fact]
    public async Task A_served_step_that_pauses_is_an_error_and_its_guarded_tool_does_not_run()
    {
        Step clerk = Scope(new() { Tools = [_shop.RefundTool] }, Model(new ScriptedModel().Call("refund", Order).Call("refund", Order)));
        McpServingOptions trusting = new() { AllowUnapprovedCalls = true };
        await using var server = new TestServer(Link.Stream, mcp => mcp
            .WithTypedTools(clerk.AsTool("as_tool", "Asks the clerk.").WithApproval(), trusting)
            .WithTypedTools(clerk, "as_step", "Asks the clerk.", options: trusting));

        foreach (Tool tool in (await server.ConnectAsync()).Tools)
        {
            ToolResult result = await tool.CallAsync("""{"prompt":"Refund order 7."}""");
            Assert.True(result.IsError);
            Assert.Contains("'refund'", result.Text);
        }

        Assert.Empty(_shop.Refunds);
    }

    [Theory, MemberData(nameof(TestServer.Links), MemberType = typeof(TestServer))]
    public async Task The_user_is_asked_about_each_guarded_call_in_a_served_step_where_there_is_a_session(Link link)
    {
        ScriptedModel model = new ScriptedModel().Calls(("refund", Order), ("refund", """{"order":8}""")).Reply("Done.");
        await using var server = new TestServer(link, mcp => mcp.WithTypedTools(Scope(new() { Tools = [_shop.RefundTool], Parallel = true }, Model(model)), "ask", "Asks the clerk."));
        McpConnection shop = await server.ConnectAsync(server.Options(question => Accept(question.Message.Contains(Order) ? "true" : "false")));

        ToolResult result = await shop.Tools[0].CallAsync("""{"prompt":"Refund orders 7 and 8."}""");

        Assert.Equal(link == Link.Http, result.IsError);
        Assert.Equal(link == Link.Http ? [] : [7], _shop.Refunds);
    }

    private static ElicitResult Accept(string approve) => new() { Action = "accept", Content = new Dictionary<string, JsonElement> { ["approve"] = JsonElement.Parse(approve) } };
}
