namespace TypedTools;

/// <summary>What the library knows about media types by name.</summary>
internal static class MediaTypes
{
    /// <summary>
    /// The usual spelling of a type, without parameters. Null for one that says nothing about the content.
    /// </summary>
    public static string? Normalize(string? mediaType)
    {
        if (string.IsNullOrWhiteSpace(mediaType))
        {
            return null;
        }

        string type = mediaType.Split(';')[0].Trim().ToLowerInvariant();
        if (type.Split('/') is not [string family, string format] || !IsToken(family) || !IsToken(format))
        {
            throw new ArgumentException(
                $"'{mediaType}' is not a media type. One has the form \"image/png\".",
                nameof(mediaType));
        }

        return type switch
        {
            "application/octet-stream" or "binary/octet-stream" => null,
            "image/jpg" or "image/pjpeg" => "image/jpeg",
            "audio/mp3" => "audio/mpeg",
            "audio/x-wav" or "audio/wave" or "audio/vnd.wave" => "audio/wav",
            "audio/x-flac" => "audio/flac",
            "audio/x-aiff" => "audio/aiff",
            "audio/x-aac" => "audio/aac",
            "audio/x-m4a" => "audio/mp4",
            "application/ogg" => "audio/ogg",
            "application/x-pdf" => "application/pdf",
            _ => type,
        };
    }

    public static string? Charset(string? mediaType)
    {
        foreach (string parameter in mediaType?.Split(';') ?? [])
        {
            if (parameter.Split('=') is [string name, string value]
                && name.Trim().Equals("charset", StringComparison.OrdinalIgnoreCase))
            {
                return value.Trim(' ', '"');
            }
        }

        return null;
    }

    public static MediaKind KindOf(string type)
    {
        if (type.StartsWith("image/", StringComparison.Ordinal))
        {
            return MediaKind.Image;
        }

        return type.StartsWith("audio/", StringComparison.Ordinal) ? MediaKind.Audio : MediaKind.Document;
    }

    public static void Require(MediaKind kind, string type)
    {
        if (KindOf(type) != kind)
        {
            string wanted = kind switch
            {
                MediaKind.Image => "an image",
                MediaKind.Audio => "audio",
                _ => "a document",
            };
            throw new ArgumentException($"The media type {type} is not {wanted}. Media.FromBytes takes any kind.");
        }
    }

    /// <summary>Whether a document of this type is text, which <see cref="Media.Data"/> then holds as UTF-8.</summary>
    public static bool IsText(string type) =>
        type.StartsWith("text/", StringComparison.Ordinal)
        || IsTextApplicationType(type)
        || (KindOf(type) == MediaKind.Document && HasTextSuffix(type));

    public static string? FromExtension(string? name) => ExtensionOf(name) switch
    {
        "jpg" or "jpeg" or "jpe" or "jfif" => "image/jpeg",
        "png" => "image/png",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "heic" => "image/heic",
        "heif" => "image/heif",
        "avif" => "image/avif",
        "bmp" => "image/bmp",
        "tif" or "tiff" => "image/tiff",
        "wav" => "audio/wav",
        "mp3" => "audio/mpeg",
        "ogg" or "oga" or "opus" => "audio/ogg",
        "flac" => "audio/flac",
        "aac" => "audio/aac",
        "aif" or "aiff" or "aifc" => "audio/aiff",
        "m4a" => "audio/mp4",
        "pdf" => "application/pdf",
        "doc" => "application/msword",
        "docx" => "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
        "xls" => "application/vnd.ms-excel",
        "xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "pptx" => "application/vnd.openxmlformats-officedocument.presentationml.presentation",
        "md" or "markdown" => "text/markdown",
        "csv" => "text/csv",
        "tsv" => "text/tab-separated-values",
        "htm" or "html" => "text/html",
        "xml" => "text/xml",
        "json" => "application/json",
        "txt" or "text" or "log" or "rst" or "tex" or "srt" or "vtt" => "text/plain",
        "ini" or "toml" or "yaml" or "yml" or "jsonl" or "ndjson" => "text/plain",
        "sql" or "css" or "cs" or "fs" or "vb" or "js" or "ts" or "py" or "java" => "text/plain",
        "go" or "rs" or "c" or "h" or "cpp" or "sh" or "ps1" => "text/plain",
        _ => null,
    };

    private static string? ExtensionOf(string? name) => Path.GetExtension(name)?.TrimStart('.').ToLowerInvariant();

    private static bool IsTextApplicationType(string type) => type
        is "application/json"
        or "application/xml"
        or "application/yaml"
        or "application/x-yaml"
        or "application/x-ndjson"
        or "application/javascript"
        or "application/sql"
        or "application/toml";

    private static bool HasTextSuffix(string type) =>
        type.EndsWith("+json", StringComparison.Ordinal) || type.EndsWith("+xml", StringComparison.Ordinal);

    private static bool IsToken(string text)
    {
        foreach (char symbol in text)
        {
            if (!char.IsAsciiLetterOrDigit(symbol) && symbol is not ('.' or '+' or '-' or '_'))
            {
                return false;
            }
        }

        return text.Length > 0;
    }
}
