using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace TypedTools;

/// <summary>Turns a text file into UTF-8, or refuses it. Code pages cannot be told apart, so none is guessed, and none is linked in.</summary>
internal static class TextDecoder
{
    private const string Advice =
        "Save it as UTF-8, or pass its encoding, such as encoding: CodePagesEncodingProvider.Instance.GetEncoding(1252) for Western European Windows text.";

    private static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    /// <summary>Decodes by the first of: a byte-order mark, <paramref name="encoding"/>, <paramref name="charset"/>, the content.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> data, Encoding? encoding, string? charset, string subject)
    {
        encoding = FromMark(data.Span) ?? encoding ?? FromName(charset, subject) ?? FromContent(data.Span, subject);
        if (encoding is UTF8Encoding)
        {
            if (!Utf8.IsValid(data.Span))
            {
                throw Refuse(subject, "is not UTF-8", data.Span, FirstInvalid(data.Span));
            }
        }
        else
        {
            data = Transcode(data.Span, encoding, subject);
        }

        while (data.Span.StartsWith(Utf8Mark))
        {
            data = data[Utf8Mark.Length..];
        }

        return data.Span.IndexOf((byte)0) is int zero and >= 0 ? throw Refuse(subject, "is binary, or text in an unknown encoding", data.Span, zero) : data;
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
                + "Call Encoding.RegisterProvider(CodePagesEncodingProvider.Instance) at start-up, or pass the encoding.",
                exception);
        }
    }

    private static Encoding FromContent(ReadOnlySpan<byte> data, string subject)
    {
        if (data.Contains((byte)0))
        {
            return LooksLikeUtf16(data, highByte: 1) ? Encoding.Unicode : LooksLikeUtf16(data, highByte: 0) ? Encoding.BigEndianUnicode : Encoding.UTF8;
        }

        // ISO-2022-JP has only seven-bit bytes, so it would pass as UTF-8.
        if (data.IndexOf("\e$B"u8) is int escape and >= 0)
        {
            throw Refuse(subject, "looks like ISO-2022-JP", data, escape);
        }

        return (Utf8.IsValid(data) ? null : FromName(DeclaredInMarkup(data), subject)) ?? Encoding.UTF8;
    }

    /// <summary>Without a mark, UTF-16 shows only by the zero half of each ASCII character, so a good share must be ASCII.</summary>
    private static bool LooksLikeUtf16(ReadOnlySpan<byte> data, int highByte)
    {
        int ascii = 0;
        for (int i = 0; i + 1 < data.Length; i += 2)
        {
            ascii += data[i + highByte] == 0 && data[i + 1 - highByte] is 9 or 10 or 13 or (>= 32 and < 127) ? 1 : 0;
        }

        return data.Length % 2 == 0 && ascii > 1 && ascii * 3L >= data.Length / 2;
    }

    /// <summary>The name in an XML declaration or an HTML meta element.</summary>
    private static string? DeclaredInMarkup(ReadOnlySpan<byte> data)
    {
        string head = Encoding.Latin1.GetString(data[..Math.Min(data.Length, 1024)]).TrimStart();
        string key = head.StartsWith("<?xml", StringComparison.Ordinal) ? "encoding=" : "charset=";
        int start = head.StartsWith('<') ? head.IndexOf(key, StringComparison.OrdinalIgnoreCase) : -1;
        return start < 0 ? null : head[(start + key.Length)..].TrimStart('"', '\'').Split('"', '\'', ' ', ';', '/', '>')[0];
    }

    private static byte[] Transcode(ReadOnlySpan<byte> data, Encoding encoding, string subject)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;

        // Text that is labelled Latin-1 and uses its control range is Windows-1252, and would lose its quotes and euro signs.
        if (encoding.CodePage == Encoding.Latin1.CodePage && data.IndexOfAnyInRange((byte)0x80, (byte)0x9F) is int control and >= 0)
        {
            throw Refuse(subject, $"is not {encoding.WebName}", data, control);
        }

        try
        {
            return Encoding.UTF8.GetBytes(strict.GetString(data));
        }
        catch (DecoderFallbackException exception)
        {
            throw Refuse(subject, $"is not {encoding.WebName}", data, Math.Clamp(exception.Index, 0, data.Length - 1));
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

    private static ArgumentException Refuse(string subject, string problem, ReadOnlySpan<byte> data, int offset) =>
        new($"{subject} {problem}: line {data[..offset].Count((byte)'\n') + 1} has the byte 0x{data[offset]:X2}. {Advice}");
}
