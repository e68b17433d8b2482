using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using TypedTools;

namespace AotConsumer;

// One of each kind of generated code, so that the build shows that none of it draws a warning.

internal enum Speed
{
    Slow,
    Fast,
}

[JsonDerivedType(typeof(Card), "card")]
internal abstract record Payment;

internal sealed record Card([Length(4, 4)] string Digits) : Payment;

[StructuredOutput]
internal sealed partial record Order([Range(typeof(decimal), "0.01", "100")] decimal Total, Payment Payment, Order? Previous)
{
    [MaxLength(3)]
    public IReadOnlyList<string> Notes { get; init; } = [];

    [JsonInclude]
    public Speed Speed { get; private set; }
}

internal sealed partial class Orders(Guid shop)
{
    /// <summary>Places an order.</summary>
    [Tool, MaxCalls(1)]
    public Task<(Guid Shop, Order Order)> PlaceAsync(Order order, [ToolService] TimeProvider clock, CancellationToken cancellation) => Task.FromResult((shop, order)).WaitAsync(TimeSpan.FromSeconds(1), clock, cancellation);

    /// <summary>Counts labels.</summary>
    [Tool]
    public static int Count(Dictionary<Speed, JsonElement> labels, [RegularExpression("[a-z]+")] string prefix) => labels.Count + prefix.Length;
}
