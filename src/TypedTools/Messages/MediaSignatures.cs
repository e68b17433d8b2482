namespace TypedTools;

/// <summary>Tells a format by its first bytes. Each test is long enough that ordinary text does not pass it.</summary>
internal static class MediaSignatures
{
    public static string? Detect(ReadOnlySpan<byte> data) => data switch
    {
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "image/png",
        _ when data.StartsWith("GIF87a"u8) || data.StartsWith("GIF89a"u8) => "image/gif",
        _ when data.StartsWith("%PDF-"u8) => "application/pdf",
        _ when IsContainer(data, "RIFF"u8, "WEBP"u8) => "image/webp",
        _ when IsContainer(data, "RIFF"u8, "WAVE"u8) || IsContainer(data, "RF64"u8, "WAVE"u8) => "audio/wav",
        _ when IsContainer(data, "FORM"u8, "AIFF"u8) || IsContainer(data, "FORM"u8, "AIFC"u8) => "audio/aiff",
        _ when data.StartsWith("OggS\0"u8) => "audio/ogg",
        [(byte)'I', (byte)'D', (byte)'3', >= 2 and <= 4, ..] => DetectTaggable(SkipId3(data)) ?? "audio/mpeg",
        _ => DetectTaggable(data),
    };

    /// <summary>The formats that an ID3 tag may stand before.</summary>
    private static string? DetectTaggable(ReadOnlySpan<byte> data) => data switch
    {
        [(byte)'f', (byte)'L', (byte)'a', (byte)'C', 0x00 or 0x80, ..] => "audio/flac",
        [0xFF, 0xF0 or 0xF1 or 0xF8 or 0xF9, ..] => "audio/aac",

        // Layer III only: a frame of layer I can begin as UTF-16 text does.
        [0xFF, 0xFA or 0xFB or 0xF2 or 0xF3 or 0xE2 or 0xE3, ..] => "audio/mpeg",
        _ => null,
    };

    private static bool IsContainer(ReadOnlySpan<byte> data, ReadOnlySpan<byte> container, ReadOnlySpan<byte> form) =>
        data.Length >= 12 && data.StartsWith(container) && data[8..].StartsWith(form);

    private static ReadOnlySpan<byte> SkipId3(ReadOnlySpan<byte> data)
    {
        const int HeaderLength = 10;
        if (data.Length < HeaderLength)
        {
            return default;
        }

        const int FooterFlag = 0x10;
        int footerLength = (data[5] & FooterFlag) != 0 ? HeaderLength : 0;

        // The size has seven bits in each of its four bytes.
        int bodyLength = (data[6] << 21) | (data[7] << 14) | (data[8] << 7) | data[9];
        int length = HeaderLength + bodyLength + footerLength;
        return data[Math.Min(length, data.Length)..];
    }
}
