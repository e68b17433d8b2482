namespace TypedTools;

public sealed partial class Media
{
    /// <summary>Refers to a URL that the provider fetches. A <c>data:</c> URL is decoded instead.</summary>
    /// <param name="url">An absolute URL.</param>
    /// <param name="mediaType">Its type. When null, the extension of the path decides.</param>
    /// <exception cref="ArgumentException">The URL is relative or local, or its type cannot be told.</exception>
    public static Media FromUrl(string url, string? mediaType = null) => FromUrl(url, kind: null, mediaType);

    /// <summary>Refers to a URL of which only the kind is known. A <c>data:</c> URL is decoded instead.</summary>
    /// <exception cref="ArgumentException">The URL is relative or local.</exception>
    public static Media FromUrl(string url, MediaKind kind) => FromUrl(url, kind, mediaType: null);

    /// <inheritdoc cref="FromUrl(string, string?)"/>
    public static Media FromUrl(Uri url, string? mediaType = null) =>
        FromUrl(url?.OriginalString!, kind: null, mediaType);

    /// <inheritdoc cref="FromUrl(string, MediaKind)"/>
    public static Media FromUrl(Uri url, MediaKind kind) => FromUrl(url?.OriginalString!, kind, mediaType: null);

    /// <summary>Refers to a file that was uploaded to a provider. No other provider can take it.</summary>
    /// <param name="provider">The provider's prefix, such as <c>openai</c>.</param>
    /// <param name="fileId">The id that the provider gave the file.</param>
    /// <param name="kind">What the file holds.</param>
    public static Media FromFileId(string provider, string fileId, MediaKind kind) =>
        Uploaded(provider, fileId, kind, mediaType: null);

    /// <summary>
    /// Refers to a file of a known type that was uploaded to a provider. No other provider can take it.
    /// </summary>
    /// <param name="provider">The provider's prefix, such as <c>openai</c>.</param>
    /// <param name="fileId">The id that the provider gave the file.</param>
    /// <param name="mediaType">The file's type.</param>
    public static Media FromFileId(string provider, string fileId, string mediaType)
    {
        string type = MediaTypes.Normalize(mediaType)
            ?? throw new ArgumentException(
                "Pass the file's media type, such as \"application/pdf\", or a MediaKind.",
                nameof(mediaType));
        return Uploaded(provider, fileId, MediaTypes.KindOf(type), type);
    }

    private static Media Uploaded(string provider, string fileId, MediaKind kind, string? mediaType)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(provider);
        ArgumentException.ThrowIfNullOrWhiteSpace(fileId);
        return new Media(kind, mediaType) { FileProvider = provider, FileId = fileId };
    }

    // The errors leave the URL out, since it may be signed.
    private static Media FromUrl(string url, MediaKind? kind, string? mediaType)
    {
        ArgumentNullException.ThrowIfNull(url);
        if (IsDataUrl(url))
        {
            return FromDataUrl(url, mediaType);
        }

        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) || uri.IsFile || uri.Host.Length == 0)
        {
            throw new ArgumentException(
                "A provider can fetch only an absolute URL, such as https://example.com/a.png. "
                + "For a local file, use Media.FromFile.",
                nameof(url));
        }

        string? type = MediaTypes.Normalize(mediaType) ?? MediaTypes.FromExtension(uri.AbsolutePath);
        if (type is not null)
        {
            MediaKind kindOfType = MediaTypes.KindOf(type);
            kind ??= kindOfType;
            return new Media(kind.Value, kind == kindOfType ? type : null) { Url = uri };
        }

        if (kind is null)
        {
            throw new ArgumentException(
                "The URL has no known extension, and is never downloaded to find its type. "
                + "Pass mediaType, such as \"image/png\", or a MediaKind.",
                nameof(url));
        }

        return new Media(kind.Value, mediaType: null) { Url = uri };
    }
}
