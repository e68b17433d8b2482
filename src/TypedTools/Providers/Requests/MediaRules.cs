using System.Text;

namespace TypedTools.Providers;

/// <summary>Decides whether media goes as it is, as text, as a placeholder or not at all.</summary>
internal static class MediaRules
{
    public const string Pdf = "application/pdf";

    public static ContentPart Adapt(Media media, MessageRole role, IReadOnlyList<Message> history, WireRequest request)
    {
        if (Refuse(media, role, request) is not { } reason)
        {
            // Only Anthropic has a block for a text document.
            bool goesAsText = IsText(media) && request.Wire.Format != WireFormat.Anthropic;
            return goesAsText ? AsText(media) : media;
        }

        if (request.Settings.MediaPlaceholders == true)
        {
            return new TextPart($"[Not shown: {Describe(media)}, which this model cannot take.]");
        }

        throw request.Unsupported(
            $"{Describe(media)}: {reason}. Set MediaPlaceholders to send a line of text in its place.",
            AllRefused(history, request));
    }

    public static bool HasAudio(IReadOnlyList<Message> messages) =>
        Any(messages, static media => media.Kind == MediaKind.Audio);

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
            bool found = parts[i] switch
            {
                Media media => test is null || test(media),
                ToolResultPart result => Any(result.Content, test),
                _ => false,
            };
            if (found)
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

    public static bool IsPdfOrText(Media media) => media.MediaType == Pdf || IsText(media);

    /// <summary>Refuses an image outside the four types that OpenAI and Anthropic take.</summary>
    public static string? RefuseRareImage(Media media)
    {
        bool isCommonType = media.MediaType is null or "image/jpeg" or "image/png" or "image/gif" or "image/webp";
        return media.Kind == MediaKind.Image && !isCommonType ? "it takes only JPEG, PNG, GIF and WebP images" : null;
    }

    /// <summary>Refuses a kind of media that the host does not take.</summary>
    public static string? RefuseKind(Media media, HostTraits takes) => media.Kind switch
    {
        MediaKind.Image when !takes.HasFlag(HostTraits.Images) => "it takes no images",
        MediaKind.Audio when !takes.HasFlag(HostTraits.Audio) => "it takes no audio",
        MediaKind.Document when !TakesDocument(media, takes) =>
            "it takes no documents, so put their text in the message",
        _ => null,
    };

    /// <summary>The text of a result whose media travels in a later message.</summary>
    public static string TextBesideMedia(ToolResultPart result) =>
        result.Text is "" && Any(result.Content) ? "The result is attached below." : result.Text;

    /// <summary>
    /// The media of a tool message, each lot under a line that names its call, for a wire whose results hold only text.
    /// </summary>
    public static List<ContentPart>? Attachments(Message message, Func<Media, bool>? include = null)
    {
        List<ContentPart>? parts = null;
        for (int i = 0; i < message.Parts.Count; i++)
        {
            if (message.Parts[i] is ToolResultPart result && Any(result.Content, include))
            {
                parts ??= [];
                parts.Add($"From the result of {result.Name} ({result.CallId}):");
                parts.AddRange(Only(result.Content, include));
            }
        }

        return parts;
    }

    private static IEnumerable<ContentPart> Only(IReadOnlyList<ContentPart> parts, Func<Media, bool>? include) =>
        parts.Where(part => part is Media media && (include is null || include(media)));

    private static bool TakesDocument(Media document, HostTraits takes) =>
        takes.HasFlag(HostTraits.Documents) || (IsText(document) && takes.HasFlag(HostTraits.TextFiles));

    private static TextPart AsText(Media document)
    {
        string? name = document.FileName?.Replace('"', '\'');
        string attribute = name is null ? "" : $" name=\"{name}\"";
        string text = Encoding.UTF8.GetString(document.Data.Span);
        return new TextPart($"<document{attribute}>\n{text}\n</document>");
    }

    private static Media[] AllRefused(IReadOnlyList<Message> history, WireRequest request)
    {
        List<Media> refused = [];
        foreach (Message message in history)
        {
            refused.AddRange(message.AllMedia().Where(media => Refuse(media, message.Role, request) is not null));
        }

        return [.. refused];
    }

    private static string? Refuse(Media media, MessageRole role, WireRequest request)
    {
        if (role == MessageRole.Assistant && request.Wire.Format != WireFormat.Gemini)
        {
            return "it takes no media in an assistant's message";
        }

        if (media is { Kind: MediaKind.Audio, Url: not null })
        {
            return "audio cannot go by URL, so pass its bytes";
        }

        if (media is { FileId: not null, FileProvider: { } holder } && !Hosts.Named(holder).HasName(request.Host.Name))
        {
            return $"that file was uploaded to '{holder}'";
        }

        return request.Wire.Refuse(media, request);
    }

    private static string Describe(Media media)
    {
        string kind = media.Kind switch
        {
            MediaKind.Image => "image",
            MediaKind.Audio => "audio",
            _ => "document",
        };
        string name = media.FileName is null ? "" : $" '{media.FileName}'";
        string type = media.MediaType is null ? "" : $" ({media.MediaType})";
        return $"the {kind}{name}{type}{DescribeSource(media)}";
    }

    private static string DescribeSource(Media media)
    {
        if (media.Url is { } url)
        {
            // A signed URL holds a secret in its query.
            const UriComponents WithoutQuery = UriComponents.SchemeAndServer | UriComponents.Path;
            return " at the URL " + url.GetComponents(WithoutQuery, UriFormat.UriEscaped);
        }

        return media.FileId is { } id ? $" with the file id '{id}'" : "";
    }
}
