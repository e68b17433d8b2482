namespace TypedTools;

/// <summary>What a million tokens of one model cost, in the application's own currency.</summary>
public sealed record ModelPrice
{
    private const decimal Million = 1_000_000;
    private const int DecimalPlaces = 9;

    /// <summary>Makes a price.</summary>
    /// <param name="input">For a million tokens read.</param>
    /// <param name="output">For a million tokens written, reasoning included.</param>
    /// <param name="cachedInput">For a million tokens read from a prompt cache. The input price when null.</param>
    /// <param name="cacheWrite">For a million tokens written to a prompt cache. The input price when null.</param>
    /// <exception cref="ArgumentOutOfRangeException">A price is negative.</exception>
    public ModelPrice(decimal input, decimal output, decimal? cachedInput = null, decimal? cacheWrite = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(input);
        ArgumentOutOfRangeException.ThrowIfNegative(output);
        ArgumentOutOfRangeException.ThrowIfNegative(cachedInput ?? 0, nameof(cachedInput));
        ArgumentOutOfRangeException.ThrowIfNegative(cacheWrite ?? 0, nameof(cacheWrite));
        Input = input;
        Output = output;
        CachedInput = cachedInput ?? input;
        CacheWrite = cacheWrite ?? input;
    }

    /// <summary>The price of a model that costs nothing, such as a local one.</summary>
    public static ModelPrice Free { get; } = new(input: 0, output: 0);

    /// <summary>For a million tokens read.</summary>
    public decimal Input { get; }

    /// <summary>For a million tokens written, reasoning included.</summary>
    public decimal Output { get; }

    /// <summary>For a million tokens read from a prompt cache.</summary>
    public decimal CachedInput { get; }

    /// <summary>For a million tokens written to a prompt cache.</summary>
    public decimal CacheWrite { get; }

    /// <summary>What some tokens cost, rounded up to the nine decimal places that budget stores keep.</summary>
    public decimal CostOf(Usage usage)
    {
        long cached = Math.Max(usage.CachedTokens, 0);
        long written = Math.Max(usage.CacheWriteTokens, 0);
        decimal fresh = Math.Max((decimal)usage.InputTokens - cached - written, 0);
        long output = Math.Max(usage.OutputTokens, 0);
        decimal inputCost = fresh * Input + cached * CachedInput + written * CacheWrite;
        return Scale(inputCost + output * Output);
    }

    /// <summary>The most that some tokens can cost, however the cache treats them.</summary>
    internal decimal MostFor(long inputTokens, long outputTokens)
    {
        decimal highestInputPrice = Math.Max(Input, Math.Max(CachedInput, CacheWrite));
        return Scale(inputTokens * highestInputPrice + outputTokens * Output);
    }

    private static decimal Scale(decimal perMillion) =>
        decimal.Round(perMillion / Million, DecimalPlaces, MidpointRounding.ToPositiveInfinity);
}
