using System.Text.Json;

namespace TypedTools;

/// <summary>The stored form of messages and usage.</summary>
internal static class MessageJson
{
    private static readonly string[] Roles = ["user", "assistant", "tool", "system"];

    public static void Write(Utf8JsonWriter writer, Message message)
    {
        writer.WriteStartObject();
        writer.WriteString("role", Roles[(int)message.Role]);
        writer.WriteFlag("interjection", message.IsInterjection);
        writer.WriteList("parts", message.Parts, PartJson.Write);
        WriteUsage(writer, message.Usage);
        writer.WriteEndObject();
    }

    public static Message Read(JsonElement json)
    {
        var role = (MessageRole)json.Word("role", Roles);
        return new Message(role, json.List("parts", PartJson.Read))
        {
            IsInterjection = json.Flag("interjection"),
            Usage = ReadUsage(json),
        };
    }

    /// <summary>
    /// Writes a history in which each stretch that <paramref name="known"/> already holds is only a range.
    /// </summary>
    public static void WriteHistory(Utf8JsonWriter writer, IReadOnlyList<Message> history, IReadOnlyList<Message> known)
    {
        var places = new Dictionary<Message, int>();
        for (int i = 0; i < known.Count; i++)
        {
            places.TryAdd(known[i], i);
        }

        writer.WriteStartArray("history");
        int next = 0;
        while (next < history.Count)
        {
            if (places.TryGetValue(history[next], out int start))
            {
                int count = CountShared(history, next, known, start);
                WriteRange(writer, start, count);
                next += count;
            }
            else
            {
                Write(writer, history[next]);
                next++;
            }
        }

        writer.WriteEndArray();
    }

    public static Message[] ReadHistory(JsonElement parent, IReadOnlyList<Message> known)
    {
        List<Message> history = [];
        foreach (JsonElement item in parent.Required("history").EnumerateArray())
        {
            if (item.Optional("from")?.GetInt32() is not { } start)
            {
                history.Add(Read(item));
                continue;
            }

            int count = item.Required("count").GetInt32();
            if (start < 0 || count < 0 || count > known.Count - start)
            {
                throw new JsonException("A range reaches outside the history that it refers to.");
            }

            history.AddRange(known.Skip(start).Take(count));
        }

        return [.. history];
    }

    public static void WriteUsage(Utf8JsonWriter writer, Usage usage)
    {
        if (usage == default)
        {
            return;
        }

        writer.WriteStartObject("usage");
        writer.WriteCount("input", usage.InputTokens);
        writer.WriteCount("output", usage.OutputTokens);
        writer.WriteCount("cached", usage.CachedTokens);
        writer.WriteCount("cacheWrite", usage.CacheWriteTokens);
        writer.WriteCount("reasoning", usage.ReasoningTokens);
        if (usage.Cost is { } cost)
        {
            writer.WriteNumber("cost", cost);
        }

        writer.WriteEndObject();
    }

    public static Usage ReadUsage(JsonElement parent)
    {
        if (parent.Optional("usage") is not { } json)
        {
            return default;
        }

        return new Usage
        {
            InputTokens = json.Optional("input")?.GetInt64() ?? 0,
            OutputTokens = json.Optional("output")?.GetInt64() ?? 0,
            CachedTokens = json.Optional("cached")?.GetInt64() ?? 0,
            CacheWriteTokens = json.Optional("cacheWrite")?.GetInt64() ?? 0,
            ReasoningTokens = json.Optional("reasoning")?.GetInt64() ?? 0,
            Cost = json.Optional("cost")?.GetDecimal(),
        };
    }

    /// <summary>How many messages in a row two lists have in common, each from its own start.</summary>
    private static int CountShared(
        IReadOnlyList<Message> history,
        int historyStart,
        IReadOnlyList<Message> known,
        int knownStart)
    {
        int comparable = Math.Min(history.Count - historyStart, known.Count - knownStart);
        int count = 0;
        while (count < comparable && history[historyStart + count] == known[knownStart + count])
        {
            count++;
        }

        return count;
    }

    private static void WriteRange(Utf8JsonWriter writer, int start, int count)
    {
        writer.WriteStartObject();
        writer.WriteNumber("from", start);
        writer.WriteNumber("count", count);
        writer.WriteEndObject();
    }
}
