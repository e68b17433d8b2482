using System.Text.Json;
using System.Text.Unicode;

namespace TypedTools;

/// <summary>Checks bytes that will be embedded in other JSON as they are.</summary>
internal static class JsonSyntax
{
    /// <summary>How deep an embedded value may be. Readers of the documents around it allow more.</summary>
    public const int MaxDepth = 256;

    public static bool IsValue(ReadOnlySpan<byte> json) => FirstToken(json) != JsonTokenType.None;

    public static bool IsObject(ReadOnlySpan<byte> json) => FirstToken(json) == JsonTokenType.StartObject;

    /// <summary>The first token of exactly one valid value, or <see cref="JsonTokenType.None"/>.</summary>
    public static JsonTokenType FirstToken(ReadOnlySpan<byte> json)
    {
        if (json.IsEmpty || !Utf8.IsValid(json))
        {
            return JsonTokenType.None;
        }

        try
        {
            var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth });
            reader.Read();
            JsonTokenType first = reader.TokenType;
            reader.Skip();
            bool hasMore = reader.Read();
            return hasMore ? JsonTokenType.None : first;
        }
        catch (JsonException)
        {
            return JsonTokenType.None;
        }
    }
}
