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

    public static JsonWriterOptions WriterOptions => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static Utf8JsonReader Reader(ReadOnlySpan<byte> json) => new(json, new JsonReaderOptions { MaxDepth = MaxDepth });

    public static JsonDocument Parse(ReadOnlyMemory<byte> json) => JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = MaxDepth });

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
        Utf8JsonReader reader = Reader(json);
        if (!json.IsEmpty && reader.Read() && reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.NextProperty(out ReadOnlySpan<byte> name))
            {
                writer.WritePropertyName(Unescape(name));
                writer.WriteRawValue(json[reader.SkipValue()], skipInputValidation: true);
            }
        }
    }

    /// <summary>The JSON of an object's property, or empty if it is absent or null.</summary>
    public static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> json, ReadOnlySpan<byte> wanted)
    {
        Utf8JsonReader reader = Reader(json);
        if (!json.IsEmpty && reader.Read() && reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.NextProperty(out ReadOnlySpan<byte> name))
            {
                if (name.SequenceEqual(wanted) && reader.TokenType != JsonTokenType.Null)
                {
                    return json[reader.SkipValue()];
                }

                reader.Skip();
            }
        }

        return default;
    }

    /// <summary>Moves to the next property's value, or to the end of the object. The name is as it was written.</summary>
    public static bool NextProperty(this scoped ref Utf8JsonReader reader, out ReadOnlySpan<byte> name)
    {
        bool found = reader.Read() && reader.TokenType == JsonTokenType.PropertyName;
        name = reader.ValueSpan;
        return found && reader.Read();
    }

    /// <summary>Moves to the next object in an array, past any other values, or to the array's end.</summary>
    public static bool NextObject(this ref Utf8JsonReader reader)
    {
        while (reader.Read() && reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.EndArray))
        {
            reader.Skip();
        }

        return reader.TokenType == JsonTokenType.StartObject;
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
        return reader.TokenType == JsonTokenType.String && !reader.ValueSpan.IsEmpty ? Unescape(reader.ValueSpan) : null;
    }

    /// <summary>Reads a count, or skips any other value and gives -1.</summary>
    public static int ReadCount(this ref Utf8JsonReader reader)
    {
        reader.Skip();
        return reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out int count) && count >= 0 ? count : -1;
    }

    /// <summary>Decodes a string that a reader has checked. Unlike the reader, it takes half a surrogate pair, whose other half may be in the next event.</summary>
    public static string Unescape(ReadOnlySpan<byte> raw)
    {
        int slash = raw.IndexOf((byte)'\\');
        if (slash < 0)
        {
            return Encoding.UTF8.GetString(raw);
        }

        char[]? rented = raw.Length is > 256 and <= 1 << 18 ? ArrayPool<char>.Shared.Rent(raw.Length) : null;
        Span<char> text = raw.Length <= 256 ? stackalloc char[256] : rented ?? new char[raw.Length];
        int length = 0;
        for (; slash >= 0; slash = raw.IndexOf((byte)'\\'))
        {
            length += Encoding.UTF8.GetChars(raw[..slash], text[length..]);
            char kind = (char)raw[slash + 1];
            text[length++] = kind switch
            {
                'u' => (char)int.Parse(raw.Slice(slash + 2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\b',
                'f' => '\f',
                _ => kind,
            };
            raw = raw[(slash + (kind == 'u' ? 6 : 2))..];
        }

        string result = new(text[..(length + Encoding.UTF8.GetChars(raw, text[length..]))]);
        if (rented is not null)
        {
            ArrayPool<char>.Shared.Return(rented);
        }

        return result;
    }
}
