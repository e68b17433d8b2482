#nullable enable

namespace Snapshot;

public sealed record Line(string Sku, [System.ComponentModel.DataAnnotations.Range(1, 99)] int Quantity = 1);

public sealed partial class Shop
{
    /// <summary>Counts the items of an order.</summary>
    /// <param name="lines">What is ordered.</param>
    /// <param name="day">When it should come.</param>
    [TypedTools.Tool(ReadOnly = true)]
    public int Count(Line[] lines, DayOfWeek? day) => lines.Length;
}
