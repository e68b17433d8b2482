using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace TypedTools.CompilerServices;

public ref partial struct JsonOutput
{
    // Up to this length, room for the worst case is cheaper than a count of the bytes.
    private const int MaxUncountedChars = 1024;
    private const int MaxBytesPerChar = 3;

    /// <summary>The bytes that cannot stand in a JSON string as they are.</summary>
    internal static SearchValues<byte> Escaped { get; } = SearchValues.Create(
        "\"\\"u8
        + "\0\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0E\x0F"u8
        + "\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\e\x1C\x1D\x1E\x1F"u8);

    private static ReadOnlySpan<byte> ShortEscapes => "\"\\\n\r\t\b\f"u8;

    private static ReadOnlySpan<byte> ShortEscapeLetters => "\"\\nrtbf"u8;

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
    public void WriteGuid(Guid value) => WriteQuoted(value, format: default);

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
        int size = Base64.GetMaxEncodedToUtf8Length(Math.Min(value.Length, MaxBytes));
        Span<byte> space = Reserve(size);
        Base64.EncodeToUtf8(value.Span, space, out _, out int written);
        _length += written;
        Append("\","u8);
    }

    private void WriteChars(scoped ReadOnlySpan<char> text)
    {
        Append("\""u8);
        int size = text.Length <= MaxUncountedChars ? text.Length * MaxBytesPerChar : Encoding.UTF8.GetByteCount(text);
        Span<byte> space = Reserve(size);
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
        int index = text.IndexOfAny(Escaped);
        while (index >= 0)
        {
            Append(text[..index]);
            int known = ShortEscapes.IndexOf(text[index]);
            if (known >= 0)
            {
                Append([(byte)'\\', ShortEscapeLetters[known]]);
            }
            else
            {
                Append("\\u"u8);
                Format(text[index], "X4");
            }

            text = text[(index + 1)..];
            index = text.IndexOfAny(Escaped);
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
        Span<byte> fraction = _buffer[point..zone].TrimEnd((byte)'0').TrimEnd((byte)'.');
        int end = point + fraction.Length;
        _buffer[zone.._length].CopyTo(_buffer[end..]);
        _length -= zone - end;
    }
}
