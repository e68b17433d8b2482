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
        using (var writer = new Utf8JsonWriter(buffer, new() { Indented = indented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(writer);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static JsonElement Parse(ReadOnlySpan<byte> json) => JsonElement.Parse(json, new() { MaxDepth = MaxDepth });

    public static JsonElement? TryParseObject(ReadOnlySpan<byte> json)
    {
        try
        {
            return Parse(json) is { ValueKind: JsonValueKind.Object } value ? value : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static JsonElement Build(Action<Utf8JsonWriter> write) => Parse(Write(write));
}
