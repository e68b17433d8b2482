using System.Net;
using System.Text;

namespace TypedTools;

public sealed partial class Media
{
    private const string DataScheme = "data:";

    /// <summary>Decodes base64, in the standard or the URL-safe alphabet, or a whole data URL.</summary>
    /// <exception cref="ArgumentException">
    /// The text is not base64, or the type or the encoding of its content cannot be told.
    /// </exception>
    public static Media FromBase64(
        string base64,
        string? mediaType = null,
        string? fileName = null,
        Encoding? encoding = null)
    {
        ArgumentNullException.ThrowIfNull(base64);
        if (IsDataUrl(base64))
        {
            return FromDataUrl(base64, mediaType, fileName, encoding);
        }

        return FromBytes(DecodeBase64(base64), mediaType, fileName, encoding);
    }

    /// <summary>Decodes a <c>data:</c> URL. A <paramref name="mediaType"/> wins over the one in the URL.</summary>
    /// <exception cref="ArgumentException">
    /// The URL is malformed, or the type or the encoding of its content cannot be told.
    /// </exception>
    public static Media FromDataUrl(
        string dataUrl,
        string? mediaType = null,
        string? fileName = null,
        Encoding? encoding = null)
    {
        ArgumentNullException.ThrowIfNull(dataUrl);
        int comma = dataUrl.IndexOf(',', StringComparison.Ordinal);
        if (!IsDataUrl(dataUrl) || comma < 0)
        {
            throw new ArgumentException(
                "A data URL has the form data:<media type>[;base64],<content>.",
                nameof(dataUrl));
        }

        string header = dataUrl[DataScheme.Length..comma].Trim();
        string content = dataUrl[(comma + 1)..];
        bool isBase64 = header.EndsWith(";base64", StringComparison.OrdinalIgnoreCase);
        byte[] data = isBase64 ? DecodeBase64(Uri.UnescapeDataString(content)) : Unescape(content);

        // A data URL that names no type is plain text (RFC 2397), unless its bytes or its name say otherwise.
        if (header is "" or [';', ..])
        {
            string type = MediaSignatures.Detect(data) ?? MediaTypes.FromExtension(fileName) ?? "text/plain";
            header = type + header;
        }

        return FromBytes(data, mediaType ?? header, fileName, encoding);
    }

    private static bool IsDataUrl(string text) => text.StartsWith(DataScheme, StringComparison.OrdinalIgnoreCase);

    private static byte[] Unescape(string content)
    {
        // Form decoding would read a plus sign as a space.
        byte[] escaped = Encoding.UTF8.GetBytes(content.Replace("+", "%2B", StringComparison.Ordinal));
        return WebUtility.UrlDecodeToBytes(escaped, 0, escaped.Length);
    }

    private static byte[] DecodeBase64(string text)
    {
        string standard = text.Replace('-', '+').Replace('_', '/');
        try
        {
            return Convert.FromBase64String(RestorePadding(standard));
        }
        catch (FormatException exception)
        {
            throw new ArgumentException(
                "The content is not valid base64: it has a foreign character, or was cut off.",
                exception);
        }
    }

    private static string RestorePadding(string base64)
    {
        const int GroupLength = 4;
        int symbols = 0;
        foreach (char symbol in base64)
        {
            if (symbol > ' ')
            {
                symbols++;
            }
        }

        int inLastGroup = symbols % GroupLength;
        int missing = inLastGroup == 0 ? 0 : GroupLength - inLastGroup;
        return base64.PadRight(base64.Length + missing, '=');
    }
}
