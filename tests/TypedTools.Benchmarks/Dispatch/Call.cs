using System.Text;

namespace TypedTools.Benchmarks;

internal delegate ValueTask<ReadOnlyMemory<byte>> Dispatcher(byte[] arguments);

/// <summary>One call of a tool, and the JSON that every contender must answer.</summary>
internal sealed record Call(Tool Tool, Delegate Method, Dispatcher ByHand, byte[] Arguments, string Expected)
{
    public static Call Calculate { get; } = new(
        Shop.CalculateTool, Shop.Calculate, HandBinder.Calculate, """{"operation":"multiply","a":15.5,"b":23}"""u8.ToArray(), "356.5");

    public static Call Weather { get; } = new(
        Shop.GetWeatherTool, Shop.GetWeather, HandBinder.GetWeatherAsync, """{"city":"Lisbon","unit":"fahrenheit"}"""u8.ToArray(), """{"city":"Lisbon","temperature":70.7,"sky":"clear"}""");

    public static Call Order(int lines)
    {
        IEnumerable<string> items = Enumerable.Range(0, lines).Select(i => $$"""{"sku":"SKU-{{10_000 + i}}","quantity":{{1 + (i % 5)}},"unitPrice":19.95}""");
        string arguments = $$$"""{"order":{"customer":"customer-4711","address":{"street":"12 Harbour Road","city":"Lisbon","country":"PT"},"items":[{{{string.Join(',', items)}}}]}}""";
        decimal total = Enumerable.Range(0, lines).Sum(i => (1 + (i % 5)) * 19.95m);
        return new(Shop.PlaceOrderTool, Shop.PlaceOrder, HandBinder.PlaceOrder, Encoding.UTF8.GetBytes(arguments), $$"""{"customer":"customer-4711","lines":{{lines}},"total":{{total}}}""");
    }
}
