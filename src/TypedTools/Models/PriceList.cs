namespace TypedTools;

/// <summary>
/// The application's prices, by <c>provider/model</c> or for a whole provider, in any letter case.
/// The library ships none.
/// </summary>
public sealed class PriceList
{
    private readonly Dictionary<string, ModelPrice> _prices = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Makes a list from entries, to which an object initializer can add.</summary>
    public PriceList(IEnumerable<KeyValuePair<string, ModelPrice>>? prices = null)
    {
        foreach ((string name, ModelPrice price) in prices ?? [])
        {
            this[name] = price;
        }
    }

    /// <summary>A model's own price, or else its provider's.</summary>
    /// <exception cref="InvalidOperationException">Neither is in the list.</exception>
    public ModelPrice this[string name]
    {
        get => _prices.GetValueOrDefault(name)
            ?? _prices.GetValueOrDefault(ModelNames.Provider(name))
            ?? throw NoPrice(name);
        init
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name);
            _prices[name] = value ?? throw new ArgumentNullException(nameof(value));
        }
    }

    /// <summary>
    /// Returns middleware that sets <see cref="Usage.Cost"/> on each reply.
    /// A model with no price fails before it is asked.
    /// </summary>
    public ModelMiddleware AsMiddleware() => async (next, request, cancellationToken) =>
    {
        ModelPrice price = this[ModelNames.OfSingle(next)];
        ModelReply reply = await next.GenerateAsync(request, cancellationToken).ConfigureAwait(false);

        // A budget further in has already said what it charged.
        if (reply.Usage is { Cost: not null, TotalTokens: 0 })
        {
            return reply;
        }

        return reply with { Usage = reply.Usage with { Cost = price.CostOf(reply.Usage) } };
    };

    private InvalidOperationException NoPrice(string name)
    {
        string known = string.Join(", ", _prices.Keys);
        return new InvalidOperationException(
            $"The price list has no price for '{name}'. "
            + $"Add [\"{name}\"] = new(input, output), or ModelPrice.Free. It has: {known}.");
    }
}
