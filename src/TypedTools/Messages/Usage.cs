namespace TypedTools;

/// <summary>Tokens and money spent, counted the same way on every provider.</summary>
public readonly record struct Usage
{
    /// <summary>Tokens read, cached ones included.</summary>
    public long InputTokens { get; init; }

    /// <summary>Tokens written, reasoning included.</summary>
    public long OutputTokens { get; init; }

    /// <summary>The part of <see cref="InputTokens"/> that came from a prompt cache.</summary>
    public long CachedTokens { get; init; }

    /// <summary>The part of <see cref="InputTokens"/> that was written to a prompt cache.</summary>
    public long CacheWriteTokens { get; init; }

    /// <summary>The part of <see cref="OutputTokens"/> that was reasoning.</summary>
    public long ReasoningTokens { get; init; }

    /// <summary>The cost at the prices that the application supplied, or null where it supplied none.</summary>
    public decimal? Cost { get; init; }

    /// <summary>Input and output together.</summary>
    public long TotalTokens => InputTokens + OutputTokens;

    /// <summary>Adds two usages.</summary>
    public static Usage operator +(Usage left, Usage right) => new()
    {
        InputTokens = left.InputTokens + right.InputTokens,
        OutputTokens = left.OutputTokens + right.OutputTokens,
        CachedTokens = left.CachedTokens + right.CachedTokens,
        CacheWriteTokens = left.CacheWriteTokens + right.CacheWriteTokens,
        ReasoningTokens = left.ReasoningTokens + right.ReasoningTokens,
        Cost = AddKnown(left.Cost, right.Cost),
    };

    private static decimal? AddKnown(decimal? left, decimal? right)
    {
        if (left is null || right is null)
        {
            return left ?? right;
        }

        return left + right;
    }
}
