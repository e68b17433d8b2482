using System.Text;
using System.Text.Json;

namespace TypedTools.Mcp;

/// <summary>Finds what a model would miss if it read only a result's text and media.</summary>
internal static class StructuredContent
{
    /// <summary>Returns the value as text for the model, or null if the parts say it already.</summary>
    public static string? MissingFrom(List<ContentPart> parts, JsonElement value)
    {
        string[] texts = [.. parts.OfType<TextPart>().Select(part => part.Text)];
        if (IsEmpty(value) || IsHeldBy(texts, value) || IsWrapperHeldBy(texts, value))
        {
            return null;
        }

        string json = Encoding.UTF8.GetString(JsonBytes.Write(value.WriteTo).Span);
        foreach (Media media in parts.OfType<Media>().Where(media => !media.Data.IsEmpty))
        {
            // Some servers repeat their media here. As text it would only fill the model's context.
            string base64 = Convert.ToBase64String(media.Data.Span);
            json = json.Replace($"\"{base64}\"", "\"[attached]\"", StringComparison.Ordinal);
        }

        return json;
    }

    private static bool IsEmpty(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => true,
        JsonValueKind.Object => value.GetPropertyCount() == 0,
        _ => false,
    };

    // The SDKs put a result that is no object under "result". Servers that wrap by hand choose other names.
    private static bool IsWrapperHeldBy(string[] texts, JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && value.GetPropertyCount() == 1
        && IsHeldBy(texts, value.EnumerateObject().Single().Value);

    private static bool IsHeldBy(string[] texts, JsonElement value) =>
        texts.Any(text => IsHeldBy(text, value)) || IsHeldItemByItem(texts, value);

    // The Python SDK gives each item of a list a block of its own.
    private static bool IsHeldItemByItem(string[] texts, JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && texts.Length > 0
        && texts.Length == value.GetArrayLength()
        && texts.Zip(value.EnumerateArray(), IsHeldBy).All(isHeld => isHeld);

    private static bool IsHeldBy(string text, JsonElement value)
    {
        if (value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
        {
            return JsonInText.Containers(text).Any(found => AreEqual(found, value));
        }

        // A number or a word in a sentence may mean something else, so it has to be the whole text.
        if (value.ValueKind == JsonValueKind.String && value.ValueEquals(text))
        {
            return true;
        }

        return JsonInText.Whole(text) is { } whole && AreEqual(whole, value);
    }

    private static bool AreEqual(JsonElement left, JsonElement right)
    {
        try
        {
            return JsonElement.DeepEquals(left, right);
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidOperationException)
        {
            // An exponent too large to compare, or half of a surrogate pair.
            return false;
        }
    }
}
