using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>Shapes that both protocols write.</summary>
internal static class JsonWriting
{
    public static void WriteObject(this Utf8JsonWriter json, Action writeFields)
    {
        json.WriteStartObject();
        writeFields();
        json.WriteEndObject();
    }

    public static void WriteTyped(this Utf8JsonWriter json, string type, Action? writeFields = null)
    {
        json.WriteStartObject();
        json.WriteString("type", type);
        writeFields?.Invoke();
        json.WriteEndObject();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void WriteOptional(this Utf8JsonWriter json, string name, string? value)
    {
        if (value is not null)
        {
            json.WriteString(name, value);
        }
    }

    public static void WriteOptional(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
    }

    /// <summary>
    /// Writes a JSON object or array as it is, but on one line, since a line break would end an event.
    /// Anything else is written as text.
    /// </summary>
    public static void WriteJsonOrText(this Utf8JsonWriter json, string name, ReadOnlySpan<byte> utf8)
    {
        json.WritePropertyName(name);
        if (!IsStructure(utf8))
        {
            json.WriteStringValue(utf8);
            return;
        }

        Span<byte> line = utf8.ToArray();
        line.Replace((byte)'\n', (byte)' ');
        line.Replace((byte)'\r', (byte)' ');
        json.WriteRawValue(line, skipInputValidation: true);
    }

    public static void WriteProgress(this Utf8JsonWriter json, ToolProgress progress)
    {
        json.WriteOptional("message", progress.Message);
        json.WriteOptional("completed", progress.Completed);
        json.WriteOptional("total", progress.Total);
    }

    /// <summary>Writes why a run ended and its tokens. The cost is the application's business.</summary>
    public static void WriteOutcome(this Utf8JsonWriter json, Conversation result)
    {
        json.WriteString("stopReason", JsonNamingPolicy.SnakeCaseLower.ConvertName(result.StopReason.ToString()));
        json.WriteStartObject("usage");
        json.WriteNumber("inputTokens", result.Usage.InputTokens);
        json.WriteNumber("outputTokens", result.Usage.OutputTokens);
        json.WriteEndObject();
    }

    private static bool IsStructure(ReadOnlySpan<byte> utf8)
    {
        if (utf8.TrimStart(" \t\r\n"u8) is not [(byte)'{' or (byte)'[', ..])
        {
            return false;
        }

        try
        {
            // With the whole text at hand, the reader throws at anything that is malformed or cut off.
            var reader = new Utf8JsonReader(utf8);
            reader.Read();
            reader.Skip();
            bool hasMore = reader.Read();
            return !hasMore;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
