using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Both libraries count cached tokens within the input, and reasoning within the output.</summary>
internal static class UsageCounts
{
    // There is no property for cache writes. This is the name that Anthropic's client uses.
    private const string CacheWrites = "CacheCreationInputTokens";

    public static Usage Read(UsageDetails? usage) => usage is null ? default : new Usage
    {
        InputTokens = usage.InputTokenCount ?? 0,
        OutputTokens = usage.OutputTokenCount ?? 0,
        CachedTokens = usage.CachedInputTokenCount ?? 0,
        CacheWriteTokens = usage.AdditionalCounts?.GetValueOrDefault(CacheWrites) ?? 0,
        ReasoningTokens = usage.ReasoningTokenCount ?? 0,
    };

    public static UsageDetails Write(Usage usage) => new()
    {
        InputTokenCount = usage.InputTokens,
        OutputTokenCount = usage.OutputTokens,
        TotalTokenCount = usage.TotalTokens,
        CachedInputTokenCount = usage.CachedTokens,
        ReasoningTokenCount = usage.ReasoningTokens,
        AdditionalCounts = usage.CacheWriteTokens == 0
            ? null
            : new AdditionalPropertiesDictionary<long> { [CacheWrites] = usage.CacheWriteTokens },
    };
}
