using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Walks a document in which anything may be absent, null or of another type.</summary>
internal static class LenientJson
{
    public static JsonElement Get(this JsonElement json, ReadOnlySpan<byte> name)
    {
        if (json.IsObject() && json.TryGetProperty(name, out JsonElement value))
        {
            return value;
        }

        return default;
    }

    public static JsonElement Or(this JsonElement json, JsonElement other) => json.Exists() ? json : other;

    public static bool Exists(this JsonElement json) =>
        json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public static bool IsObject(this JsonElement json) => json.ValueKind == JsonValueKind.Object;

    public static bool IsArray(this JsonElement json) => json.ValueKind == JsonValueKind.Array;

    public static bool IsString(this JsonElement json) => json.ValueKind == JsonValueKind.String;

    public static bool IsTrue(this JsonElement json) => json.ValueKind == JsonValueKind.True;

    public static bool Is(this JsonElement json, ReadOnlySpan<byte> text) =>
        json.IsString() && json.Unquoted().SequenceEqual(text);

    public static string? Text(this JsonElement json) => json.IsString() ? RawJson.Unescape(json.Unquoted()) : null;

    public static string? Text(this JsonElement json, ReadOnlySpan<byte> name) => json.Get(name).Text();

    /// <summary>A string's text, or any other value's JSON.</summary>
    public static string? TextOrJson(this JsonElement json)
    {
        if (!json.Exists())
        {
            return null;
        }

        return json.Text() ?? Encoding.UTF8.GetString(json.Raw());
    }

    public static long Count(this JsonElement json, ReadOnlySpan<byte> name, long otherwise = 0)
    {
        JsonElement value = json.Get(name);
        if (value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out int count))
        {
            return count >= 0 ? count : otherwise;
        }

        return otherwise;
    }

    public static JsonElement.ArrayEnumerator Items(this JsonElement json) =>
        json.IsArray() ? json.EnumerateArray() : default;

    public static JsonElement.ArrayEnumerator Items(this JsonElement json, ReadOnlySpan<byte> name) =>
        json.Get(name).Items();

    public static JsonElement First(this JsonElement json) =>
        json.IsArray() && json.GetArrayLength() > 0 ? json[0] : default;

    public static ReadOnlySpan<byte> Raw(this JsonElement json) =>
        json.ValueKind == JsonValueKind.Undefined ? default : JsonMarshal.GetRawUtf8Value(json);

    private static ReadOnlySpan<byte> Unquoted(this JsonElement json) => json.Raw()[1..^1];
}
