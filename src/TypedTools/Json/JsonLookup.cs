using System.Text.Json;

namespace TypedTools;

/// <summary>Reads single strings for the library's own small tools, which have no generated binder.</summary>
internal static class JsonLookup
{
    /// <summary>The string at a top-level key, or null if there is none or the JSON is not sound.</summary>
    public static string? FindString(ReadOnlySpan<byte> json, ReadOnlySpan<byte> key)
    {
        if (!JsonSyntax.IsObject(json))
        {
            return null;
        }

        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = JsonSyntax.MaxDepth });
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueSpan.SequenceEqual(key))
            {
                return ReadString(ref reader);
            }

            reader.Skip();
        }

        return null;
    }

    /// <summary>The text of JSON that is one string, or null.</summary>
    public static string? AsString(ReadOnlySpan<byte> json)
    {
        if (JsonSyntax.FirstToken(json) != JsonTokenType.String)
        {
            return null;
        }

        var reader = new Utf8JsonReader(json);
        return ReadString(ref reader);
    }

    private static string? ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            bool hasToken = reader.Read();
            return hasToken && reader.TokenType == JsonTokenType.String ? reader.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            // An escape that names half a surrogate pair.
            return null;
        }
    }
}
