namespace TypedTools;

/// <summary>
/// An image, a document or audio.
/// It has exactly one source: <see cref="Data"/>, <see cref="Url"/> or <see cref="FileId"/>.
/// </summary>
public sealed partial class Media : ContentPart
{
    internal Media(MediaKind kind, string? mediaType)
    {
        Kind = kind;
        MediaType = mediaType;
    }

    /// <summary>What it holds.</summary>
    public MediaKind Kind { get; }

    /// <summary>
    /// The media type in lower case, without parameters. Null only for a URL or a file id whose type is unknown.
    /// </summary>
    public string? MediaType { get; }

    /// <summary>The bytes, or empty for a URL or a file id. A text document is UTF-8 with no byte-order mark.</summary>
    public ReadOnlyMemory<byte> Data { get; internal init; }

    /// <summary>Where the provider fetches it from. The library never downloads it.</summary>
    public Uri? Url { get; internal init; }

    /// <summary>The id of a file that was uploaded to <see cref="FileProvider"/>.</summary>
    public string? FileId { get; internal init; }

    /// <summary>The prefix of the provider that holds <see cref="FileId"/>.</summary>
    public string? FileProvider { get; internal init; }

    /// <summary>The name that the model is shown.</summary>
    public string? FileName { get; internal init; }

    /// <summary>How closely the model looks at an image.</summary>
    public ImageDetail Detail { get; internal init; }

    /// <summary>Returns this part with another level of detail. Only images use it.</summary>
    public Media WithDetail(ImageDetail detail) => Copy(FileName, detail);

    /// <summary>Returns this part with another name for the model to see, or with none.</summary>
    public Media WithFileName(string? fileName) => Copy(fileName, Detail);

    private Media Copy(string? fileName, ImageDetail detail) => new(Kind, MediaType)
    {
        Data = Data,
        Url = Url,
        FileId = FileId,
        FileProvider = FileProvider,
        FileName = fileName,
        Detail = detail,
        ProviderData = ProviderData,
    };
}
