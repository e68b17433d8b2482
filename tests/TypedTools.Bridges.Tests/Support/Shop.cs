using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;

namespace TypedTools.Bridges.Tests;

public sealed record Product(string Name, decimal Price);

public sealed record Category(string Name, List<Category> Children);

public sealed partial class Shop
{
    public ConcurrentQueue<int> Refunds { get; } = new();

    /// <summary>Multiplies two numbers.</summary>
    [Tool(ReadOnly = true, Idempotent = true)]
    public static int Multiply(int a, [Range(0, 100)] int b) => a * b;

    /// <summary>Finds a product.</summary>
    [Tool, MaxCalls(1)]
    public static Product Find(string name = "thé") => name == "none" ? throw new ToolException("No such product.") : new(name, 2.5m);

    /// <summary>Lists the categories.</summary>
    [Tool]
    public static List<Category> Categories() => [new("drinks", [new("tea", [])])];

    /// <summary>Shows the logo.</summary>
    [Tool]
    public static Media Logo() => Media.Image(PngBytes);

    /// <summary>Refunds an order.</summary>
    [Tool(RequiresApproval = true, Destructive = true)]
    public string Refund(int order)
    {
        Refunds.Enqueue(order);
        return "refunded";
    }
}
