using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads and writes JSON as bytes, without a document.</summary>
internal static class RawJson
{
    /// <summary>Leaves room for an envelope around the deepest arguments.</summary>
    public const int MaxDepth = JsonSyntax.MaxDepth + 32;

    private const int LongestOnStack = 256;
    private const int LongestPooled = 1 << 18;

    public static JsonWriterOptions WriterOptions => new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    public static Utf8JsonReader Reader(ReadOnlySpan<byte> json) =>
        new(json, new JsonReaderOptions { MaxDepth = MaxDepth });

    public static JsonDocument Parse(ReadOnlyMemory<byte> json) =>
        JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = MaxDepth });

    public static byte[] Build(Action<Utf8JsonWriter> write)
    {
        using var buffer = new ByteBuffer(1024);
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
        {
            write(writer);
        }

        return buffer.Span.ToArray();
    }

    public static void WriteRaw(this Utf8JsonWriter writer, ReadOnlySpan<byte> name, ReadOnlySpan<byte> json)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue(json, skipInputValidation: true);
    }

    /// <summary>Writes a text property, unless the text is null or empty.</summary>
    public static void WriteIfAny(this Utf8JsonWriter writer, ReadOnlySpan<byte> name, string? text)
    {
        if (!string.IsNullOrEmpty(text))
        {
            writer.WriteString(name, text);
        }
    }

    /// <summary>Opens an object and writes its <c>type</c>.</summary>
    public static void WriteStartTyped(this Utf8JsonWriter writer, ReadOnlySpan<byte> type)
    {
        writer.WriteStartObject();
        writer.WriteString("type"u8, type);
    }

    /// <summary>Writes an object's properties into the object that is open.</summary>
    public static void WriteProperties(this Utf8JsonWriter writer, ReadOnlySpan<byte> json)
    {
        if (json.IsEmpty)
        {
            return;
        }

        Utf8JsonReader reader = Reader(json);
        if (!reader.TryEnterObject())
        {
            return;
        }

        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            writer.WritePropertyName(Unescape(name));
            Range value = reader.SkipValue();
            writer.WriteRawValue(json[value], skipInputValidation: true);
        }
    }

    /// <summary>The JSON of an object's property, or empty if it is absent or null.</summary>
    public static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> json, ReadOnlySpan<byte> wanted)
    {
        if (json.IsEmpty)
        {
            return default;
        }

        Utf8JsonReader reader = Reader(json);
        if (!reader.TryEnterObject())
        {
            return default;
        }

        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual(wanted) && reader.TokenType != JsonTokenType.Null)
            {
                Range value = reader.SkipValue();
                return json[value];
            }

            reader.Skip();
        }

        return default;
    }

    /// <summary>Whether an object has a property that is not null.</summary>
    public static bool Has(ReadOnlySpan<byte> json, ReadOnlySpan<byte> name) => !Find(json, name).IsEmpty;

    /// <summary>Moves to the next token, and says whether it opens an object.</summary>
    public static bool TryEnterObject(this ref Utf8JsonReader reader)
    {
        bool hasToken = reader.Read();
        return hasToken && reader.TokenType == JsonTokenType.StartObject;
    }

    /// <summary>
    /// Moves to the next property's value, or to the end of the object. The name is as it was written.
    /// </summary>
    public static bool NextProperty(this scoped ref Utf8JsonReader reader, out ReadOnlySpan<byte> name)
    {
        bool hasToken = reader.Read();
        name = reader.ValueSpan;
        if (!hasToken || reader.TokenType != JsonTokenType.PropertyName)
        {
            return false;
        }

        return reader.Read();
    }

    /// <summary>Moves to the next value in an array, or to the array's end.</summary>
    public static bool NextItem(this ref Utf8JsonReader reader)
    {
        bool hasToken = reader.Read();
        return hasToken && reader.TokenType != JsonTokenType.EndArray;
    }

    /// <summary>Moves to the next object in an array, past any other values, or to the array's end.</summary>
    public static bool NextObject(this ref Utf8JsonReader reader)
    {
        while (reader.NextItem())
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                return true;
            }

            reader.Skip();
        }

        return false;
    }

    /// <summary>Skips a value, and says where it lies in the input.</summary>
    public static Range SkipValue(this ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        return start..(int)reader.BytesConsumed;
    }

    /// <summary>Reads a string, or skips any other value. An empty string counts as absent.</summary>
    public static string? ReadText(this ref Utf8JsonReader reader)
    {
        reader.Skip();
        bool hasText = reader.TokenType == JsonTokenType.String && !reader.ValueSpan.IsEmpty;
        return hasText ? Unescape(reader.ValueSpan) : null;
    }

    /// <summary>Reads a count, or skips any other value and gives -1.</summary>
    public static int ReadCount(this ref Utf8JsonReader reader)
    {
        reader.Skip();
        if (reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out int count))
        {
            return count >= 0 ? count : -1;
        }

        return -1;
    }

    /// <summary>
    /// Decodes a string that a reader has checked.
    /// Unlike the reader, it takes half a surrogate pair, whose other half may be in the next event.
    /// </summary>
    public static string Unescape(ReadOnlySpan<byte> raw)
    {
        int slash = raw.IndexOf((byte)'\\');
        if (slash < 0)
        {
            return Encoding.UTF8.GetString(raw);
        }

        if (raw.Length <= LongestOnStack)
        {
            return Unescape(raw, slash, stackalloc char[LongestOnStack]);
        }

        if (raw.Length > LongestPooled)
        {
            return Unescape(raw, slash, new char[raw.Length]);
        }

        char[] rented = ArrayPool<char>.Shared.Rent(raw.Length);
        string text = Unescape(raw, slash, rented);
        ArrayPool<char>.Shared.Return(rented);
        return text;
    }

    private static string Unescape(ReadOnlySpan<byte> raw, int slash, Span<char> buffer)
    {
        int length = 0;
        while (slash >= 0)
        {
            length += Encoding.UTF8.GetChars(raw[..slash], buffer[length..]);
            char kind = (char)raw[slash + 1];
            buffer[length++] = kind switch
            {
                'u' => ParseCodeUnit(raw.Slice(slash + 2, 4)),
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\b',
                'f' => '\f',
                _ => kind,
            };

            int escapeLength = kind == 'u' ? 6 : 2;
            raw = raw[(slash + escapeLength)..];
            slash = raw.IndexOf((byte)'\\');
        }

        length += Encoding.UTF8.GetChars(raw, buffer[length..]);
        return new string(buffer[..length]);
    }

    private static char ParseCodeUnit(ReadOnlySpan<byte> hex) =>
        (char)int.Parse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
}
