using System.Text.Json;
using System.Text.Unicode;

namespace TypedTools.Benchmarks;

/// <summary>The floor: it trusts the order of the members, and neither validates nor escapes.</summary>
internal static class HandBinder
{
    public static ValueTask<ReadOnlyMemory<byte>> Calculate(byte[] arguments)
    {
        var json = new Utf8JsonReader(arguments);
        Operation operation = Next(ref json).ValueSpan[0] switch
        {
            (byte)'a' => Operation.Add,
            (byte)'s' => Operation.Subtract,
            (byte)'m' => Operation.Multiply,
            _ => Operation.Divide,
        };
        Span<byte> result = stackalloc byte[32];
        Shop.Calculate(operation, Next(ref json).GetDouble(), Next(ref json).GetDouble()).TryFormat(result, out int length, provider: null);
        return new(result[..length].ToArray());
    }

    public static async ValueTask<ReadOnlyMemory<byte>> GetWeatherAsync(byte[] arguments)
    {
        var json = new Utf8JsonReader(arguments);
        Weather weather = await Shop.GetWeather(Next(ref json).GetString(), Next(ref json).ValueTextEquals("celsius"u8) ? Unit.Celsius : Unit.Fahrenheit);
        Span<byte> result = stackalloc byte[256];
        Utf8.TryWrite(result, null, $$"""{"city":"{{weather.City}}","temperature":{{weather.Temperature}},"sky":"{{weather.Sky}}"}""", out int length);
        return result[..length].ToArray();
    }

    public static ValueTask<ReadOnlyMemory<byte>> PlaceOrder(byte[] arguments)
    {
        var json = new Utf8JsonReader(arguments);
        var order = new Order(Next(ref json).GetString(), new(Next(ref json).GetString(), Next(ref json).GetString(), Next(ref json).GetString()), []);
        while (Next(ref json).TokenType == JsonTokenType.String)
        {
            order.Items.Add(new(json.GetString(), Next(ref json).GetInt32(), Next(ref json).GetDecimal()));
        }

        Receipt receipt = Shop.PlaceOrder(order);
        Span<byte> result = stackalloc byte[256];
        Utf8.TryWrite(result, null, $$"""{"customer":"{{receipt.Customer}}","lines":{{receipt.Lines}},"total":{{receipt.Total}}}""", out int length);
        return new(result[..length].ToArray());
    }

    private static ref Utf8JsonReader Next(ref Utf8JsonReader json)
    {
        bool more;
        do
        {
            more = json.Read();
        }
        while (more && json.TokenType is not (JsonTokenType.String or JsonTokenType.Number));

        return ref json;
    }
}
