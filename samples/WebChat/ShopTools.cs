using System.ComponentModel.DataAnnotations;
using TypedTools;

namespace WebChat;

internal enum Operation
{
    Add,
    Subtract,
    Multiply,
    Divide,
}

internal sealed partial class ShopTools(Shop shop)
{
    /// <summary>Does arithmetic on two numbers.</summary>
    /// <param name="operation">What to do.</param>
    /// <param name="a">The first number.</param>
    /// <param name="b">The second number.</param>
    [Tool]
    public static decimal Calculate(Operation operation, decimal a, decimal b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        _ => b != 0 ? a / b : throw new ToolException("Cannot divide by zero."),
    };

    /// <summary>Finds an order and asks the carrier where it is.</summary>
    [Tool, MaxCalls(5)]
    public async Task<Order> TrackOrderAsync([Range(1, 999_999)] int order, ToolContext context, CancellationToken cancellation)
    {
        string[] stages = ["Finding the order", "Asking the carrier"];
        foreach ((int done, string stage) in stages.Index())
        {
            await context.ReportProgressAsync(stage, done + 1, stages.Length + 1);
            await shop.WaitAsync(cancellation);
        }

        return Shop.Find(order);
    }

    /// <summary>Refunds an order in full. The customer is asked to approve it first.</summary>
    [Tool(RequiresApproval = true)]
    public async Task<Order> RefundOrderAsync([Range(1, 999_999)] int order, [StringLength(200)] string reason)
    {
        Order found = Shop.Find(order);
        shop.Refund(found, reason);

        // The money has moved, so this is not cancelled: the result is stored even if the customer has left.
        await shop.WaitAsync(CancellationToken.None);
        return found with { Status = "refunded" };
    }
}
