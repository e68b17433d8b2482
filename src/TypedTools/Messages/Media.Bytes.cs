using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace TypedTools;

public sealed partial class Media
{
    /// <summary>Makes an image from its bytes, which are kept and not copied.</summary>
    /// <exception cref="ArgumentException">The data is empty, or its type is unknown or not an image's.</exception>
    public static Media Image(ReadOnlyMemory<byte> data, string? mediaType = null) =>
        Binary(MediaKind.Image, data, mediaType);

    /// <summary>Makes audio from its bytes, which are kept and not copied.</summary>
    /// <exception cref="ArgumentException">The data is empty, or its type is unknown or not audio.</exception>
    public static Media Audio(ReadOnlyMemory<byte> data, string? mediaType = null) =>
        Binary(MediaKind.Audio, data, mediaType);

    /// <summary>Makes a document from its bytes, which are kept and not copied.</summary>
    /// <inheritdoc cref="FromBytes"/>
    public static Media Document(
        ReadOnlyMemory<byte> data,
        string? mediaType = null,
        string? fileName = null,
        Encoding? encoding = null)
    {
        Media media = FromBytes(data, mediaType, fileName, encoding);
        MediaTypes.Require(MediaKind.Document, media.MediaType!);
        return media;
    }

    /// <summary>Makes an image, a document or audio from bytes, which are kept and not copied.</summary>
    /// <param name="data">The content.</param>
    /// <param name="mediaType">
    /// Its type. When null, the first bytes decide, and then the extension of the name.
    /// An image's first bytes win over another image type.
    /// </param>
    /// <param name="fileName">The name that the model is shown.</param>
    /// <param name="encoding">
    /// The encoding of a text that is neither UTF-8 nor UTF-16. A byte-order mark wins over it.
    /// </param>
    /// <exception cref="ArgumentException">The data is empty, or its type or its encoding cannot be told.</exception>
    public static Media FromBytes(
        ReadOnlyMemory<byte> data,
        string? mediaType = null,
        string? fileName = null,
        Encoding? encoding = null)
    {
        string type = Identify(data.Span, mediaType, fileName);
        if (MediaTypes.IsText(type))
        {
            data = TextDecoder.ToUtf8(data, encoding, MediaTypes.Charset(mediaType), Describe(fileName));
            RequireContent(data.Span, fileName);
        }

        return new Media(MediaTypes.KindOf(type), type) { Data = data, FileName = fileName };
    }

    /// <summary>Reads a file. The model is shown its name, without the folder.</summary>
    /// <exception cref="ArgumentException">The file is empty, or its type or its encoding cannot be told.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Media FromFile(string path, string? mediaType = null, Encoding? encoding = null) =>
        FromBytes(File.ReadAllBytes(path), mediaType, Path.GetFileName(path), encoding);

    /// <inheritdoc cref="FromFile"/>
    public static async Task<Media> FromFileAsync(
        string path,
        string? mediaType = null,
        Encoding? encoding = null,
        CancellationToken cancellationToken = default)
    {
        byte[] data = await File.ReadAllBytesAsync(path, cancellationToken).ConfigureAwait(false);
        return FromBytes(data, mediaType, Path.GetFileName(path), encoding);
    }

    /// <summary>Reads a stream from where it stands to its end, and leaves it open.</summary>
    /// <exception cref="ArgumentException">
    /// Nothing is left to read, or the type or the encoding cannot be told.
    /// </exception>
    public static Media FromStream(
        Stream stream,
        string? mediaType = null,
        string? fileName = null,
        Encoding? encoding = null)
    {
        using MemoryStream buffer = BufferFor(stream);
        stream.CopyTo(buffer);
        return FromBytes(ContentOf(buffer), mediaType, fileName, encoding);
    }

    /// <inheritdoc cref="FromStream"/>
    public static async Task<Media> FromStreamAsync(
        Stream stream,
        string? mediaType = null,
        string? fileName = null,
        Encoding? encoding = null,
        CancellationToken cancellationToken = default)
    {
        using MemoryStream buffer = BufferFor(stream);
        await stream.CopyToAsync(buffer, cancellationToken).ConfigureAwait(false);
        return FromBytes(ContentOf(buffer), mediaType, fileName, encoding);
    }

    private static MemoryStream BufferFor(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        long remaining = stream.CanSeek ? stream.Length - stream.Position : 0;
        return new MemoryStream(capacity: (int)Math.Clamp(remaining, 0, Array.MaxLength));
    }

    private static Memory<byte> ContentOf(MemoryStream buffer) => buffer.GetBuffer().AsMemory(0, (int)buffer.Length);

    // Apart from FromBytes, so that a program that sends no document links no text decoding.
    private static Media Binary(MediaKind kind, ReadOnlyMemory<byte> data, string? mediaType)
    {
        string type = Identify(data.Span, mediaType, fileName: null);
        MediaTypes.Require(kind, type);
        return new Media(kind, type) { Data = data };
    }

    private static string Identify(ReadOnlySpan<byte> data, string? mediaType, string? fileName)
    {
        RequireContent(data, fileName);
        string? given = MediaTypes.Normalize(mediaType);
        string? found = MediaSignatures.Detect(data);

        // Browsers label an image by its extension, and Anthropic rejects one that is not what its label says.
        if (IsImageType(given) && IsImageType(found))
        {
            return found;
        }

        return given ?? found ?? MediaTypes.FromExtension(fileName) ?? throw UnknownType(fileName);
    }

    private static bool IsImageType([NotNullWhen(true)] string? type) =>
        type is not null && MediaTypes.KindOf(type) == MediaKind.Image;

    private static ArgumentException UnknownType(string? fileName) => new(
        $"{Describe(fileName)} has an unknown media type: "
        + "it does not begin as JPEG, PNG, GIF, WebP, PDF, WAV, MP3, OGG, FLAC, AAC or AIFF does, "
        + "and has no known extension. Pass mediaType, such as \"image/png\", \"application/pdf\" or \"text/plain\".");

    private static void RequireContent(ReadOnlySpan<byte> data, string? fileName)
    {
        if (data.IsEmpty)
        {
            throw new ArgumentException(
                $"{Describe(fileName)} is empty. If it came from a stream, check the stream's position.");
        }
    }

    private static string Describe(string? fileName) => fileName is null ? "The data" : $"The file '{fileName}'";
}
