using System.Text;
using System.Text.Json;

namespace TypedTools;

/// <summary>Names a place in a document, as in <c>order.items[3].quantity</c>.</summary>
internal static class JsonPath
{
    private const int MaxLength = 200;

    /// <summary>
    /// The path of the name or value that starts at an offset, up to which the JSON is known to be valid.
    /// </summary>
    public static string At(ReadOnlySpan<byte> json, int offset, string prefix)
    {
        var path = new StringBuilder(prefix);
        foreach (Level level in LevelsAt(json, offset))
        {
            if (level.IsArray)
            {
                path.Append('[').Append(level.Index).Append(']');
            }
            else if (level.Index >= 0)
            {
                path.Append(path.Length == 0 ? "" : ".");
                path.Append(InputErrors.Quote(json.Slice(level.Index, level.NameLength)));
            }
        }

        return InputErrors.Shorten(path.ToString(), MaxLength);
    }

    public static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private static List<Level> LevelsAt(ReadOnlySpan<byte> json, int offset)
    {
        List<Level> levels = [];
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = JsonSyntax.MaxDepth });
        while (TryRead(ref reader))
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                levels.RemoveAt(levels.Count - 1);
            }
            else if (reader.TokenType == JsonTokenType.PropertyName)
            {
                int nameStart = (int)reader.TokenStartIndex + 1;
                levels[^1] = new Level(IsArray: false, nameStart, reader.ValueSpan.Length);
            }
            else if (levels is [.., { IsArray: true } array])
            {
                levels[^1] = array with { Index = array.Index + 1 };
            }

            if (reader.TokenStartIndex >= offset)
            {
                break;
            }

            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                bool isArray = reader.TokenType == JsonTokenType.StartArray;
                levels.Add(new Level(isArray, Index: -1, NameLength: 0));
            }
        }

        return levels;
    }

    // The token at the offset may itself be malformed; the syntax error is then reported in place of this path.
    private static bool TryRead(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>An item's index in an array, or the offset of the current name in an object.</summary>
    private readonly record struct Level(bool IsArray, int Index, int NameLength);
}
