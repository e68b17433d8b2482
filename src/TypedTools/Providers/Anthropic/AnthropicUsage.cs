using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Gathers token counts from a message's events. Later counts replace earlier ones, field by field.</summary>
internal struct AnthropicUsage
{
    // Its input tokens are as Anthropic counts them, without those of the cache.
    private Usage _counted;
    private Usage _compaction;

    public readonly Usage Total => WithCacheInInput(_counted) + _compaction;

    public void Read(JsonElement usage)
    {
        _counted = ReadCounts(usage, earlier: _counted);
        _compaction = default;
        foreach (JsonElement iteration in usage.Items("iterations"u8))
        {
            if (iteration.Get("type"u8).Is("compaction"u8))
            {
                _compaction += WithCacheInInput(ReadCounts(iteration, earlier: default));
            }
        }
    }

    private static Usage ReadCounts(JsonElement usage, Usage earlier) => new()
    {
        InputTokens = usage.Count("input_tokens"u8, earlier.InputTokens),
        OutputTokens = usage.Count("output_tokens"u8, earlier.OutputTokens),
        CachedTokens = usage.Count("cache_read_input_tokens"u8, earlier.CachedTokens),
        CacheWriteTokens = usage.Count("cache_creation_input_tokens"u8, earlier.CacheWriteTokens),
        ReasoningTokens = usage.Get("output_tokens_details"u8).Count("thinking_tokens"u8, earlier.ReasoningTokens),
    };

    private static Usage WithCacheInInput(Usage counts) =>
        counts with { InputTokens = counts.InputTokens + counts.CachedTokens + counts.CacheWriteTokens };
}
