using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace TypedTools;

/// <summary>
/// Turns a text file into UTF-8, or refuses it.
/// Code pages cannot be told apart, so none is guessed, and none is linked in.
/// </summary>
internal static class TextDecoder
{
    private const string Advice =
        "Save it as UTF-8, or pass its encoding, "
        + "such as encoding: CodePagesEncodingProvider.Instance.GetEncoding(1252) for Western European Windows text.";

    private const int MarkupHeadLength = 1024;

    private static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    /// <summary>
    /// Decodes by the first of: a byte-order mark, <paramref name="encoding"/>, <paramref name="charset"/>,
    /// the content.
    /// </summary>
    public static ReadOnlyMemory<byte> ToUtf8(
        ReadOnlyMemory<byte> data,
        Encoding? encoding,
        string? charset,
        string subject)
    {
        encoding = FromMark(data.Span) ?? encoding ?? FromName(charset, subject) ?? FromContent(data.Span, subject);
        if (encoding is not UTF8Encoding)
        {
            data = Transcode(data.Span, encoding, subject);
        }
        else if (!Utf8.IsValid(data.Span))
        {
            throw Refuse(subject, "is not UTF-8", data.Span, FirstInvalid(data.Span));
        }

        while (data.Span.StartsWith(Utf8Mark))
        {
            data = data[Utf8Mark.Length..];
        }

        int zero = data.Span.IndexOf((byte)0);
        if (zero >= 0)
        {
            throw Refuse(subject, "is binary, or text in an unknown encoding", data.Span, zero);
        }

        return data;
    }

    private static Encoding? FromMark(ReadOnlySpan<byte> data) => data switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding? FromName(string? charset, string subject)
    {
        try
        {
            return string.IsNullOrEmpty(charset) ? null : Encoding.GetEncoding(charset);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException(
                $"{subject} declares the encoding '{charset}', which is not available. "
                + "Call Encoding.RegisterProvider(CodePagesEncodingProvider.Instance) at start-up, "
                + "or pass the encoding.",
                exception);
        }
    }

    private static Encoding FromContent(ReadOnlySpan<byte> data, string subject)
    {
        if (data.Contains((byte)0))
        {
            return Utf16Of(data) ?? Encoding.UTF8;
        }

        // ISO-2022-JP has only seven-bit bytes, so it would pass as UTF-8.
        int escape = data.IndexOf("\e$B"u8);
        if (escape >= 0)
        {
            throw Refuse(subject, "looks like ISO-2022-JP", data, escape);
        }

        if (Utf8.IsValid(data))
        {
            return Encoding.UTF8;
        }

        return FromName(DeclaredInMarkup(data), subject) ?? Encoding.UTF8;
    }

    private static Encoding? Utf16Of(ReadOnlySpan<byte> data)
    {
        if (LooksLikeUtf16(data, highByte: 1))
        {
            return Encoding.Unicode;
        }

        return LooksLikeUtf16(data, highByte: 0) ? Encoding.BigEndianUnicode : null;
    }

    /// <summary>
    /// Without a mark, UTF-16 shows only by the zero half of each ASCII character, so a good share must be ASCII.
    /// </summary>
    private static bool LooksLikeUtf16(ReadOnlySpan<byte> data, int highByte)
    {
        int lowByte = 1 - highByte;
        int ascii = 0;
        for (int i = 0; i + 1 < data.Length; i += 2)
        {
            if (data[i + highByte] == 0 && IsAsciiText(data[i + lowByte]))
            {
                ascii++;
            }
        }

        bool isAThirdAscii = ascii * 3L >= data.Length / 2;
        return data.Length % 2 == 0 && ascii > 1 && isAThirdAscii;
    }

    private static bool IsAsciiText(byte value) => (char)value is '\t' or '\n' or '\r' or (>= ' ' and <= '~');

    /// <summary>The name in an XML declaration or an HTML meta element.</summary>
    private static string? DeclaredInMarkup(ReadOnlySpan<byte> data)
    {
        string head = Encoding.Latin1.GetString(data[..Math.Min(data.Length, MarkupHeadLength)]).TrimStart();
        if (!head.StartsWith('<'))
        {
            return null;
        }

        string key = head.StartsWith("<?xml", StringComparison.Ordinal) ? "encoding=" : "charset=";
        int start = head.IndexOf(key, StringComparison.OrdinalIgnoreCase);
        if (start < 0)
        {
            return null;
        }

        string fromName = head[(start + key.Length)..].TrimStart('"', '\'');
        return fromName.Split('"', '\'', ' ', ';', '/', '>')[0];
    }

    private static byte[] Transcode(ReadOnlySpan<byte> data, Encoding encoding, string subject)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;

        // Text that is labelled Latin-1 and uses its control range is Windows-1252,
        // and would lose its quotes and euro signs.
        if (encoding.CodePage == Encoding.Latin1.CodePage)
        {
            int control = data.IndexOfAnyInRange((byte)0x80, (byte)0x9F);
            if (control >= 0)
            {
                throw Refuse(subject, $"is not {encoding.WebName}", data, control);
            }
        }

        try
        {
            return Encoding.UTF8.GetBytes(strict.GetString(data));
        }
        catch (DecoderFallbackException exception)
        {
            int offset = Math.Clamp(exception.Index, 0, data.Length - 1);
            throw Refuse(subject, $"is not {encoding.WebName}", data, offset);
        }
    }

    private static int FirstInvalid(ReadOnlySpan<byte> data)
    {
        int offset = 0;
        while (Rune.DecodeFromUtf8(data[offset..], out _, out int length) == OperationStatus.Done)
        {
            offset += length;
        }

        return offset;
    }

    private static ArgumentException Refuse(string subject, string problem, ReadOnlySpan<byte> data, int offset)
    {
        int line = data[..offset].Count((byte)'\n') + 1;
        return new ArgumentException($"{subject} {problem}: line {line} has the byte 0x{data[offset]:X2}. {Advice}");
    }
}
