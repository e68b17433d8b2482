using System.Text;

namespace TypedTools.Providers;

/// <summary>Decides whether media goes as it is, as text, as a placeholder or not at all.</summary>
internal static class MediaRules
{
    public const string Pdf = "application/pdf";

    public static ContentPart Adapt(Media media, MessageRole role, IReadOnlyList<Message> history, WireRequest request)
    {
        if (Refuse(media, role, request) is { } reason)
        {
            return request.Settings.MediaPlaceholders == true
                ? $"[Not shown: {Describe(media)}, which this model cannot take.]"
                : throw request.Unsupported($"{Describe(media)}: {reason}. Set MediaPlaceholders to send a line of text in its place.", AllRefused(history, request));
        }

        // Only Anthropic has a block for a text document.
        return IsText(media) && request.Wire.Format != WireFormat.Anthropic
            ? $"<document{(media.FileName is null ? "" : $" name=\"{media.FileName.Replace('"', '\'')}\"")}>\n{Encoding.UTF8.GetString(media.Data.Span)}\n</document>"
            : media;
    }

    public static bool Any(IReadOnlyList<Message> messages, Func<Media, bool> test)
    {
        for (int i = 0; i < messages.Count; i++)
        {
            if (Any(messages[i].Parts, test))
            {
                return true;
            }
        }

        return false;
    }

    public static bool Any(IReadOnlyList<ContentPart> parts, Func<Media, bool>? test = null)
    {
        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i] is Media media ? test?.Invoke(media) ?? true : parts[i] is ToolResultPart result && Any(result.Content, test))
            {
                return true;
            }
        }

        return false;
    }

    public static bool IsInline(Media media) => media.Url is null && media.FileId is null;

    public static string? Detail(Media image) => image.Detail switch
    {
        ImageDetail.Low => "low",
        ImageDetail.High => "high",
        _ => null,
    };

    public static bool IsText(Media media) => media.MediaType is { } type && IsInline(media) && MediaTypes.IsText(type);

    /// <summary>Refuses an image outside the four types that OpenAI and Anthropic take.</summary>
    public static string? RefuseRareImage(Media media) =>
        media is { Kind: MediaKind.Image, MediaType: not (null or "image/jpeg" or "image/png" or "image/gif" or "image/webp") } ? "it takes only JPEG, PNG, GIF and WebP images" : null;

    /// <summary>Refuses a kind of media that the host does not take.</summary>
    public static string? RefuseKind(Media media, HostTraits takes) => media.Kind switch
    {
        MediaKind.Image when !takes.HasFlag(HostTraits.Images) => "it takes no images",
        MediaKind.Audio when !takes.HasFlag(HostTraits.Audio) => "it takes no audio",
        MediaKind.Document when !takes.HasFlag(HostTraits.Documents) && !(IsText(media) && takes.HasFlag(HostTraits.TextFiles)) => "it takes no documents, so put their text in the message",
        _ => null,
    };

    /// <summary>The text of a result whose media travels in a later message.</summary>
    public static string TextBesideMedia(ToolResultPart result) => result.Text is "" && Any(result.Content) ? "The result is attached below." : result.Text;

    /// <summary>The media of a tool message, each lot under a line that names its call, for a wire whose results hold only text.</summary>
    public static List<ContentPart>? Attachments(Message message, Func<Media, bool>? include = null)
    {
        List<ContentPart>? parts = null;
        for (int i = 0; i < message.Parts.Count; i++)
        {
            if (message.Parts[i] is ToolResultPart result && Any(result.Content, include))
            {
                (parts ??= []).Add($"From the result of {result.Name} ({result.CallId}):");
                parts.AddRange(Only(result.Content, include));
            }
        }

        return parts;
    }

    private static IEnumerable<ContentPart> Only(IReadOnlyList<ContentPart> parts, Func<Media, bool>? include) =>
        parts.Where(part => part is Media media && (include?.Invoke(media) ?? true));

    private static Media[] AllRefused(IReadOnlyList<Message> history, WireRequest request) =>
        [.. history.SelectMany(message => message.AllMedia().Where(media => Refuse(media, message.Role, request) is not null))];

    private static string? Refuse(Media media, MessageRole role, WireRequest request) => media switch
    {
        _ when role == MessageRole.Assistant && request.Wire.Format != WireFormat.Gemini => "it takes no media in an assistant's message",
        { Kind: MediaKind.Audio, Url: not null } => "audio cannot go by URL, so pass its bytes",
        { FileId: not null, FileProvider: { } holder } when !Hosts.Named(holder).Name.Equals(request.Host.Name, StringComparison.OrdinalIgnoreCase) => $"that file was uploaded to '{holder}'",
        _ => request.Wire.Refuse(media, request),
    };

    private static string Describe(Media media)
    {
        string kind = media.Kind switch
        {
            MediaKind.Image => "image",
            MediaKind.Audio => "audio",
            _ => "document",
        };

        // A signed URL holds a secret in its query.
        string source = media.Url is { } url ? $" at the URL {url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)}"
            : media.FileId is { } id ? $" with the file id '{id}'" : "";
        return $"the {kind}{(media.FileName is null ? "" : $" '{media.FileName}'")}{(media.MediaType is null ? "" : $" ({media.MediaType})")}{source}";
    }
}
