using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace TypedTools.CompilerServices;

public ref partial struct JsonOutput
{
    /// <summary>The bytes that cannot stand in a JSON string as they are.</summary>
    internal static SearchValues<byte> Escaped { get; } = SearchValues.Create(
        "\"\\\0\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\e\x1C\x1D\x1E\x1F"u8);

    /// <summary>Writes a string, or null. An unpaired surrogate becomes U+FFFD.</summary>
    public void WriteString(string? value)
    {
        if (value is null)
        {
            WriteNull();
        }
        else
        {
            WriteChars(value);
        }
    }

    /// <summary>Writes a string of one character.</summary>
    public void WriteChar(char value) => WriteChars([value]);

    /// <summary>Writes a URI as it was given, or null.</summary>
    public void WriteUri(Uri? value) => WriteString(value?.OriginalString);

    /// <summary>Writes a GUID.</summary>
    public void WriteGuid(Guid value) => WriteQuoted(value, default);

    /// <summary>Writes a date and time in ISO 8601.</summary>
    public void WriteDateTime(DateTime value) => WriteMoment(value);

    /// <summary>Writes a date and time with its offset in ISO 8601.</summary>
    public void WriteDateTimeOffset(DateTimeOffset value) => WriteMoment(value);

    /// <summary>Writes a date in ISO 8601.</summary>
    public void WriteDateOnly(DateOnly value) => WriteQuoted(value, "O");

    /// <summary>Writes a time on the 24-hour clock.</summary>
    public void WriteTimeOnly(TimeOnly value) => WriteTimeSpan(value.ToTimeSpan());

    /// <summary>Writes a duration in .NET's constant form.</summary>
    public void WriteTimeSpan(TimeSpan value) => WriteQuoted(value, "c");

    /// <summary>Writes Base64, or null.</summary>
    public void WriteBytes(byte[]? value)
    {
        if (value is null)
        {
            WriteNull();
        }
        else
        {
            WriteMemory(value);
        }
    }

    /// <summary>Writes Base64.</summary>
    public void WriteMemory(ReadOnlyMemory<byte> value)
    {
        Append("\""u8);
        Base64.EncodeToUtf8(value.Span, Reserve(Base64.GetMaxEncodedToUtf8Length(Math.Min(value.Length, MaxBytes))), out _, out int written);
        _length += written;
        Append("\","u8);
    }

    /// <summary>Writes the name of an enum's value, or its number if it has none.</summary>
    public void WriteEnum(EnumShape shape, long value)
    {
        int index = shape.Values.AsSpan().IndexOf(value);
        if (index < 0)
        {
            WriteUnnamed(shape, value);
            return;
        }

        Append(shape.Names.Quoted[index]);
        Append(","u8);
    }

    /// <summary>Writes flags as System.Text.Json does: one string of names and commas.</summary>
    public void WriteFlags(EnumShape shape, long value)
    {
        if (shape.Split(value) is { Count: > 1 } parts)
        {
            WriteString(string.Join(", ", parts.Select(index => shape.Names.Names[index])));
        }
        else
        {
            WriteEnum(shape, value);
        }
    }

    /// <summary>Writes flags as arguments spell them: an array of every name whose bits are set.</summary>
    public void WriteFlagArray(EnumShape shape, long value)
    {
        Open('[');
        foreach (long flag in shape.Values.Distinct())
        {
            if (flag != 0 && (value & flag) == flag)
            {
                WriteEnum(shape, flag);
            }
        }

        Close(']');
    }

    private void WriteUnnamed(EnumShape shape, long value)
    {
        if (shape.IsUnsigned)
        {
            WriteNumber(unchecked((ulong)value));
        }
        else
        {
            WriteNumber(value);
        }
    }

    private void WriteChars(scoped ReadOnlySpan<char> text)
    {
        Append("\""u8);
        Span<byte> space = Reserve(text.Length <= 1024 ? text.Length * 3 : Encoding.UTF8.GetByteCount(text));
        Utf8.FromUtf16(text, space, out _, out int written);
        int plain = space[..written].IndexOfAny(Escaped);
        if (plain < 0)
        {
            _length += written;
        }
        else
        {
            byte[] rest = ArrayPool<byte>.Shared.Rent(written - plain);
            space[plain..written].CopyTo(rest);
            _length += plain;
            AppendEscaped(rest.AsSpan(0, written - plain));
            ArrayPool<byte>.Shared.Return(rest);
        }

        Append("\","u8);
    }

    private void AppendEscaped(scoped ReadOnlySpan<byte> text)
    {
        while (text.IndexOfAny(Escaped) is >= 0 and int index)
        {
            Append(text[..index]);
            int known = "\"\\\n\r\t\b\f"u8.IndexOf(text[index]);
            if (known >= 0)
            {
                Append([(byte)'\\', "\"\\nrtbf"u8[known]]);
            }
            else
            {
                Append("\\u"u8);
                Format(text[index], "X4");
            }

            text = text[(index + 1)..];
        }

        Append(text);
    }

    private void WriteQuoted<T>(T value, scoped ReadOnlySpan<char> format)
        where T : struct, IUtf8SpanFormattable
    {
        Append("\""u8);
        Format(value, format);
        Append("\","u8);
    }

    // The round-trip form, less the zeros that end its fraction.
    private void WriteMoment<T>(T value)
        where T : struct, IUtf8SpanFormattable
    {
        int point = _length + "\"2031-02-03T04:05:06".Length;
        int zone = point + ".0000000".Length;
        WriteQuoted(value, "O");
        int end = point + _buffer[point..zone].TrimEnd((byte)'0').TrimEnd((byte)'.').Length;
        _buffer[zone.._length].CopyTo(_buffer[end..]);
        _length -= zone - end;
    }
}
