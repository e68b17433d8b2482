using System.Text.Json;
using Microsoft.Agents.AI;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;

namespace TypedTools.Bridges.Tests;

public sealed class FunctionTests
{
    private readonly Shop _shop = new();

    [Fact]
    public async Task Generated_tools_run_in_the_function_loop_and_their_errors_reach_the_model()
    {
        ScriptedModel model = new ScriptedModel().Calls(("multiply", """{"a":6,"b":7}"""), ("multiply", """{"b":900}"""), ("find", "{}"), ("logo", "{}")).Reply("Done.");
        using var client = new FunctionInvokingChatClient(model.AsChatClient());

        ChatResponse response = await client.GetResponseAsync("Go.", new() { Tools = new ToolSet(Shop.MultiplyTool, Shop.FindTool, Shop.LogoTool).AsAITools() });

        Assert.Equal("Done.", response.Text);
        Assert.Equal(
            ["42", "Error: " + (await Shop.MultiplyTool.CallAsync("""{"b":900}""")).Text, """{"name":"thé","price":2.5}""", ""],
            model.ToolRuns.Select(run => run.Result));
        Assert.Equal(PngBytes, Assert.IsType<Media>(Assert.Single(model.Requests[1].ToolResults[3].Content)).Data.ToArray());
    }

    [Theory]
    [InlineData("""{"name":"te""")]
    [InlineData("""{"name":"a","name":"b"}""")]
    [InlineData("[]")]
    public async Task Broken_arguments_do_not_run_a_tool_whose_parameters_are_optional(string arguments)
    {
        ScriptedModel model = new ScriptedModel().Call("find", arguments).Reply("Sorry.");
        using var client = new FunctionInvokingChatClient(model.AsChatClient());

        await client.GetResponseAsync("Go.", new() { Tools = [Shop.FindTool.AsAIFunction()] });

        Assert.StartsWith("Error", Assert.Single(model.ToolRuns).Result);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_agent_asks_before_it_runs_a_guarded_tool(bool approved)
    {
        ScriptedModel model = new ScriptedModel().Call("multiply", """{"a":6,"b":7}""").Call("refund", """{"order":42}""").Reply("Done.");
        var agent = new ChatClientAgent(model.AsChatClient(), "Be brief.", tools: _shop.Tools.AsAITools());
        AgentSession session = await agent.CreateSessionAsync();

        AgentResponse asking = await agent.RunAsync("Refund order 6 times 7.", session);
        Assert.Empty(_shop.Refunds);
        ToolApprovalRequestContent request = Assert.Single(asking.Messages.SelectMany(message => message.Contents).OfType<ToolApprovalRequestContent>());
        AgentResponse done = await agent.RunAsync(new ChatMessage(ChatRole.User, [request.CreateResponse(approved)]), session);

        Assert.Equal(("Done.", "Be brief.", "42"), (done.Text, model.Requests[0].Instructions, model.ToolRuns[0].Result));
        Assert.Equal(approved ? [42] : [], _shop.Refunds);
        Assert.Equal([MessageRole.User, MessageRole.Assistant, MessageRole.Tool, MessageRole.Assistant, MessageRole.Tool], model.Requests[^1].Messages.Select(message => message.Role));
    }

    [Fact]
    public async Task A_function_takes_plain_values_and_gives_the_tool_its_context()
    {
        List<ToolContext> seen = [];
        using ServiceProvider services = new ServiceCollection().BuildServiceProvider();
        AIFunction echo = Running("echo", (arguments, context, _) =>
        {
            seen.Add(context);
            return new(ToolResult.FromText(arguments.Decode()));
        }).AsAIFunction(new() { ConfigureContext = (context, _) => context with { UserId = "user-7" } });

        Assert.Equal(
            """{"list":["é",null],"map":{"n":1}}""",
            await echo.InvokeAsync(new() { ["list"] = new[] { "é", null }, ["map"] = new Dictionary<string, int> { ["n"] = 1 } }));
        await echo.InvokeAsync(new() { Services = services });

        Assert.Equal(("user-7", services), (seen[1].UserId, seen[1].Services));
        Assert.NotEqual(seen[0].CallId, seen[1].CallId);
    }

    [Fact]
    public async Task A_time_out_holds_inside_a_function()
    {
        Tool stuck = Running("stuck", (_, _, _) => new(new TaskCompletionSource<ToolResult>().Task)).WithTimeout(TimeSpan.FromMilliseconds(20));

        Assert.Contains("timed out", (string)await stuck.AsAIFunction().InvokeAsync());
    }

    [Fact]
    public async Task A_function_runs_in_our_loop_and_keeps_its_need_for_approval()
    {
        int runs = 0;
        Tool tool = new ApprovalRequiredAIFunction(AIFunctionFactory.Create((string city) => $"{city} {++runs}", "weather", "Gives the weather.")).AsTool();
        ScriptedModel model = new ScriptedModel().Call("weather", """{"city":"Oslo"}""").Reply("Done.");
        Step step = Scope(new() { Tools = [tool] }, Model(model));

        Conversation paused = await step.RunAsync("Weather?");
        Assert.Equal((StopReason.Paused, 0), (paused.StopReason, runs));
        await step.ResumeAsync(paused, [Decision.Approve(paused.Pending[0].Id)]);

        Assert.Equal(("Gives the weather.", "Oslo 1"), (tool.Description, model.ToolRuns[0].Result));
        Assert.Equal("These required arguments are missing: city.", (await tool.CallAsync()).Text);
    }

    [Fact]
    public async Task A_functions_objects_and_media_become_json_and_media()
    {
        Assert.Equal("""{"name":"thé","price":1}""", (await AIFunctionFactory.Create(() => new Product("thé", 1), "f").AsTool().CallAsync()).Json.Decode());
        Assert.IsType<Media>(Assert.Single((await AIFunctionFactory.Create(() => new DataContent(PngBytes, "image/png"), "f").AsTool().CallAsync()).Content));
        Assert.True((await AIFunctionFactory.Create(() => new ErrorContent("No."), "f").AsTool().CallAsync()).IsError);
    }

    [Fact]
    public async Task A_function_is_not_run_again_because_part_of_its_result_is_unreadable()
    {
        int runs = 0;
        Tool pay = AIFunctionFactory.Create(() => new AIContent[] { new TextContent($"Paid {++runs}."), new DataContent(new byte[1], "application/octet-stream") }, "pay").AsTool();
        ScriptedModel model = new ScriptedModel().Call("pay").Reply("Done.");

        await Scope(new() { Tools = [pay], ToolRetries = 1 }, Model(model)).RunAsync("Pay.");

        Assert.StartsWith("Paid 1.\n[Content that could not be read:", model.ToolRuns[0].Result);
    }

    [Fact]
    public async Task A_function_is_not_run_again_because_its_result_cannot_be_written()
    {
        int runs = 0;
        Tool pay = AIFunctionFactory.Create(() => ++runs, new() { Name = "pay", MarshalResult = (_, _, _) => new(typeof(int)) }).AsTool();
        ScriptedModel model = new ScriptedModel().Call("pay").Reply("Done.");

        await Scope(new() { Tools = [pay], ToolRetries = 1 }, Model(model)).RunAsync("Pay.");

        Assert.Equal(1, runs);
        Assert.StartsWith("The tool ran, but", model.ToolRuns[0].Result);
    }

    [Fact]
    public void A_round_trip_gives_the_same_tool_but_never_peels_off_the_users_wrapper()
    {
        Tool refund = _shop.RefundTool;
        Tool form = Tool.FromSchema("form", "Reads the form.", Utf8("{}"));

        Assert.Same(refund, Assert.IsType<ApprovalRequiredAIFunction>(refund.AsAIFunction()).AsTool());
        Assert.Same(form, ((AIFunctionDeclaration)new[] { form }.AsAITools()[0]).AsTool());
        Assert.True(new ApprovalRequiredAIFunction(Shop.MultiplyTool.AsAIFunction()).AsTool().RequiresApproval);
        Assert.False(AIFunctionFactory.CreateDeclaration("any", null, JsonElement.Parse("true")).AsTool().HasHandler);
        Assert.Throws<ArgumentException>(() => form.AsAIFunction());
    }
}
