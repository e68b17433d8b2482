using TypedTools;
using static TypedTools.Steps;

namespace Agent.Tests;

/// <summary>The agent under test. In a real solution it lives in the application's project.</summary>
public sealed partial class Support
{
    public List<int> Refunded { get; } = [];

    public Step Agent => Scope(
        new() { Instructions = "You help a shop's customers with their orders. Be brief.", Tools = Tools },
        Model("anthropic/claude-sonnet-4-5"));

    /// <summary>Says where an order is.</summary>
    /// <param name="order">The order's number.</param>
    [Tool]
    public static string TrackOrder(int order) => order == 1042 ? "Shipped. Due on Friday." : throw new ToolException($"There is no order {order}.");

    /// <summary>Refunds an order.</summary>
    /// <param name="order">The order's number.</param>
    [Tool(RequiresApproval = true)]
    public void Refund(int order) => Refunded.Add(order);
}
