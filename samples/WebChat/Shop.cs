using System.Globalization;

namespace WebChat;

internal sealed record Order(int Number, string Item, decimal Total, string Status);

/// <summary>A pretend shop in which every order number exists. A refund is a line in a file, so you can see that each happens once.</summary>
internal sealed class Shop(string ledger, TimeSpan pace)
{
    private static readonly (string Item, decimal Total, string Status)[] Stock =
    [
        ("Merino base layer", 64.00m, "being packed"),
        ("Two-person tent", 289.00m, "out for delivery"),
        ("Trail running shoes", 129.90m, "delivered"),
        ("Titanium kettle", 42.50m, "on its way"),
    ];

    private readonly Lock _gate = new();

    public static Order Find(int number)
    {
        (string item, decimal total, string status) = Stock[number % Stock.Length];
        return new Order(number, item, total, status);
    }

    /// <summary>Takes as long as a call to another service might.</summary>
    public Task WaitAsync(CancellationToken cancellation) => Task.Delay(pace * 25, cancellation);

    public void Refund(Order order, string reason)
    {
        lock (_gate)
        {
            File.AppendAllLines(ledger, [string.Create(CultureInfo.InvariantCulture, $"{order.Number}\t{order.Total}\t{reason.ReplaceLineEndings(" ")}")]);
        }
    }
}
