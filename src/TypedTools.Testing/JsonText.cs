using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TypedTools.Testing;

/// <summary>JSON for people to read: unescaped, and the same on every system.</summary>
internal static class JsonText
{
    private const int MaxDepth = 512;

    public static byte[] Write(Action<Utf8JsonWriter> write, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            write(writer);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static JsonElement Parse(ReadOnlySpan<byte> json) =>
        JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = MaxDepth });

    public static JsonElement? TryParseObject(ReadOnlySpan<byte> json)
    {
        try
        {
            JsonElement value = Parse(json);
            return value.ValueKind == JsonValueKind.Object ? value : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static JsonElement Build(Action<Utf8JsonWriter> write) => Parse(Write(write));
}
