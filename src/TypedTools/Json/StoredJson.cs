using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TypedTools;

/// <summary>Writes and reads the versioned documents that users store.</summary>
internal static class StoredJson
{
    public const int Version = 1;

    private const int MaxDepth = JsonSyntax.MaxDepth * 4;

    private static JsonWriterOptions WriterOptions => new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = MaxDepth,
    };

    /// <summary>Writes one object: the version, then what <paramref name="write"/> adds.</summary>
    public static ReadOnlyMemory<byte> Write(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
        {
            writer.WriteStartObject();
            writer.WriteNumber("version", Version);
            write(writer);
            writer.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>
    /// Reads one object. Whatever is wrong with it becomes a <see cref="StoredFormatException"/> that names
    /// <paramref name="what"/>.
    /// </summary>
    public static void Read(ReadOnlyMemory<byte> json, Func<string> what, Action<JsonElement> read)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = MaxDepth });
            int version = document.RootElement.Required("version").GetInt32();
            if (version > Version)
            {
                throw new StoredFormatException(
                    $"{what()} has format version {version}, and this release reads up to {Version}. "
                    + "Upgrade TypedTools to open it.");
            }

            read(document.RootElement);
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            throw new StoredFormatException($"{what()} cannot be read: {failure.Message}", failure);
        }
    }

    public static JsonElement Required(this JsonElement element, string name) =>
        element.Optional(name) ?? throw new JsonException($"'{name}' is missing.");

    public static JsonElement? Optional(this JsonElement element, string name)
    {
        if (element.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null)
        {
            return value;
        }

        return null;
    }

    public static string RequiredText(this JsonElement element, string name) => element.Required(name).GetString()!;

    public static string? OptionalText(this JsonElement element, string name) =>
        element.Optional(name)?.GetString();

    public static bool Flag(this JsonElement element, string name) =>
        element.Optional(name)?.GetBoolean() ?? false;

    public static T[] List<T>(this JsonElement element, string name, Func<JsonElement, T> read)
    {
        if (element.Optional(name) is not { } array)
        {
            return [];
        }

        var items = new T[array.GetArrayLength()];
        int index = 0;
        foreach (JsonElement item in array.EnumerateArray())
        {
            items[index++] = read(item);
        }

        return items;
    }

    /// <summary>
    /// Reads a word as its place in <paramref name="words"/>, which lists an enum's members in order.
    /// </summary>
    public static int Word(this JsonElement element, string name, string[] words)
    {
        int index = Array.IndexOf(words, element.RequiredText(name));
        if (index < 0)
        {
            string choices = string.Join(", ", words);
            throw new JsonException($"'{name}' must be one of {choices}.");
        }

        return index;
    }

    public static void WriteOptional(this Utf8JsonWriter writer, string name, string? value)
    {
        if (value is not null)
        {
            writer.WriteString(name, value);
        }
    }

    public static void WriteFlag(this Utf8JsonWriter writer, string name, bool value)
    {
        if (value)
        {
            writer.WriteBoolean(name, true);
        }
    }

    public static void WriteCount(this Utf8JsonWriter writer, string name, long value)
    {
        if (value != 0)
        {
            writer.WriteNumber(name, value);
        }
    }

    public static void WriteList<T>(
        this Utf8JsonWriter writer,
        string name,
        IReadOnlyList<T> items,
        Action<Utf8JsonWriter, T> write)
    {
        if (items.Count > 0)
        {
            writer.WriteStartArray(name);
            foreach (T item in items)
            {
                write(writer, item);
            }

            writer.WriteEndArray();
        }
    }

    private static bool IsDamage(Exception failure) => failure
        is JsonException or InvalidOperationException or FormatException or ArgumentException or OverflowException;
}
