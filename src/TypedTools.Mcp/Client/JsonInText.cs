using System.Text;
using System.Text.Json;

namespace TypedTools.Mcp;

/// <summary>Finds the JSON in a text that may also hold prose.</summary>
internal static class JsonInText
{
    // Each costs an exception, and a log can have a bracket on every line.
    private const int MaxFalseStarts = 100;

    /// <summary>Returns the value that is the whole text, if there is one.</summary>
    public static JsonElement? Whole(string text)
    {
        try
        {
            return JsonElement.Parse(Encoding.UTF8.GetBytes(text));
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Returns the outermost objects and arrays.</summary>
    public static IEnumerable<JsonElement> Containers(string text)
    {
        ReadOnlyMemory<byte> rest = Encoding.UTF8.GetBytes(text);
        int falseStarts = 0;
        while (falseStarts < MaxFalseStarts)
        {
            int start = rest.Span.IndexOfAny("{["u8);
            if (start < 0)
            {
                yield break;
            }

            rest = rest[start..];
            if (ValueAtStart(rest.Span) is { } value)
            {
                yield return value;
                rest = rest[JsonBytes.Of(value).Length..];
            }
            else
            {
                falseStarts++;
                rest = rest[1..];
            }
        }
    }

    private static JsonElement? ValueAtStart(ReadOnlySpan<byte> utf8)
    {
        try
        {
            var reader = new Utf8JsonReader(utf8);
            return JsonElement.ParseValue(ref reader);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
