using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads token counts, wherever in <c>usage</c> a host puts them.</summary>
internal struct ChatUsage
{
    private long _prompt;
    private long _completion;
    private long _total;
    private long _cached;
    private long _cacheWrites;
    private long _reasoning;

    public static Usage Read(ref Utf8JsonReader reader)
    {
        ChatUsage counts = default;
        counts.ReadCounts(ref reader);

        // xAI and Google leave reasoning out of the completion, and count it only in the total.
        long output = Math.Max(counts._completion, counts._total - counts._prompt);
        return new Usage
        {
            InputTokens = counts._prompt,
            OutputTokens = output,

            // Grok on Azure reports more cached tokens than it read, which would make a price negative.
            CachedTokens = Math.Min(counts._cached, counts._prompt),
            CacheWriteTokens = counts._cacheWrites,
            ReasoningTokens = Math.Max(counts._reasoning, output - counts._completion),
        };
    }

    /// <summary>Reads the <c>usage</c> of an object, if it has one.</summary>
    public static Usage? ReadInside(ReadOnlySpan<byte> json)
    {
        if (RawJson.Find(json, "usage"u8) is not [(byte)'{', ..] usage)
        {
            return null;
        }

        Utf8JsonReader reader = RawJson.Reader(usage);
        reader.Read();
        return Read(ref reader);
    }

    private void ReadCounts(ref Utf8JsonReader reader)
    {
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (reader.TokenType == JsonTokenType.StartObject && name.EndsWith("_tokens_details"u8))
            {
                ReadCounts(ref reader);
                continue;
            }

            int count = reader.ReadCount();
            if (count > 0)
            {
                Set(name, count);
            }
        }
    }

    private void Set(ReadOnlySpan<byte> name, int count)
    {
        if (name.SequenceEqual("prompt_tokens"u8))
        {
            _prompt = count;
        }
        else if (name.SequenceEqual("completion_tokens"u8))
        {
            _completion = count;
        }
        else if (name.SequenceEqual("total_tokens"u8))
        {
            _total = count;
        }
        else if (name.EndsWith("cached_tokens"u8) || name.SequenceEqual("prompt_cache_hit_tokens"u8))
        {
            _cached = count;
        }
        else if (name.SequenceEqual("cache_write_tokens"u8))
        {
            _cacheWrites = count;
        }
        else if (name.SequenceEqual("reasoning_tokens"u8))
        {
            _reasoning = count;
        }
    }
}
