using System.ComponentModel;

namespace TypedTools.Benchmarks;

internal enum Operation { Add, Subtract, Multiply, Divide }

internal enum Unit { Celsius, Fahrenheit }

internal enum Priority { Low, Normal, Urgent }

internal sealed record Weather(string City, double Temperature, string Sky);

internal sealed record Address(string Street, string City, string Country);

internal sealed record LineItem(string Sku, int Quantity, decimal UnitPrice);

internal sealed record Order(string Customer, Address Address, List<LineItem> Items);

internal sealed record Receipt(string Customer, int Lines, decimal Total);

/// <summary>Fifty tools. They use [Description] because the peers cannot read doc comments.</summary>
internal static partial class Shop
{
    [Tool, Description("Does arithmetic on two numbers.")]
    public static double Calculate(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        _ => a / b,
    };

    [Tool, Description("Gets the weather in a city.")]
    public static Task<Weather> GetWeather(string city, Unit? unit = null) =>
        Task.FromResult(new Weather(city, unit == Unit.Fahrenheit ? 70.7 : 21.5, "clear"));

    [Tool, Description("Places an order.")]
    public static Receipt PlaceOrder(Order order)
    {
        decimal total = 0;
        foreach (LineItem item in order.Items)
        {
            total += item.Quantity * item.UnitPrice;
        }

        return new(order.Customer, order.Items.Count, total);
    }
}
