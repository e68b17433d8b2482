using AotApp;
using Microsoft.Extensions.AI;
using TypedTools;
using TypedTools.Extensions.AI;
using TypedTools.Testing;
using static TypedTools.Steps;

ScriptedModel script = new ScriptedModel()
    .Call("refund", """{"order":7}""")
    .Reply(request => $$"""{"note":"{{request.ToolResults[0].Text}}","lines":[1.5,2]}""");

// The tool and the model each cross to Microsoft.Extensions.AI and back.
AIFunction function = Till.RefundTool.AsAIFunction();
using IChatClient client = script.AsChatClient();
Step assistant = Scope(new() { Tools = [function.AsTool()] }, Model(client.AsChatModel()));

Conversation paused = await assistant.RunAsync("Refund order 7.");
Receipt receipt = await assistant.ResumeAsync<Receipt>(Conversation.FromJson(paused.ToJson()), [Decision.Approve(paused.Pending[0].Id)]);

Console.WriteLine($"{paused.StopReason}, then: {receipt.Note}");
if (!await Overloads.CallTheMarkedMethodAsync())
{
    Console.Error.WriteLine("A tool called another overload.");
    return 1;
}

ToolResult stored = await new Repository<string>().PutTool.InvokeAsync("""{"entry":{"key":" a ","shelf":"b"}}"""u8.ToArray());
if (stored.Text != "a/b")
{
    Console.Error.WriteLine($"A generic host bound its arguments wrongly: {stored.Text}");
    return 1;
}

if (args is [string server] && !await StdioServer.EndsWithItsChildAsync(server))
{
    Console.Error.WriteLine("An MCP server's child outlived it.");
    return 1;
}

return receipt is { Note: "Order 7 is refunded.", Lines: [1.5m, 2m] } ? 0 : 1;

namespace AotApp
{
    [StructuredOutput]
    internal sealed partial record Receipt(string Note, List<decimal> Lines);

    internal static partial class Till
    {
        /// <summary>Refunds an order.</summary>
        [Tool(RequiresApproval = true)]
        public static string Refund(int order) => $"Order {order} is refunded.";
    }
}
