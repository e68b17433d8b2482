using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>
/// Converts the content that both libraries have a type for, without what only one provider understands.
/// </summary>
internal static class PlainContent
{
    private const string UnknownType = "application/octet-stream";

    // OpenAI's clients read an image's detail from this property.
    private const string Detail = "detail";

    public static AIContent Write(ContentPart part) => part switch
    {
        TextPart text => new TextContent(text.Text),
        ReasoningPart reasoning => new TextReasoningContent(reasoning.Text),
        ToolCall call => WriteCall(call, call.Name),
        Media media => WriteMedia(media),
        _ => throw new NotSupportedException($"Microsoft.Extensions.AI has no content for a {part.GetType().Name}."),
    };

    public static FunctionCallContent WriteCall(ToolCall call, string name)
    {
        ReadOnlySpan<byte> trimmed = call.Arguments.Span.Trim(" \t\r\n"u8);
        if (trimmed.IsEmpty || trimmed.SequenceEqual("null"u8))
        {
            return new FunctionCallContent(call.Id, name, new Dictionary<string, object?>());
        }

        try
        {
            Dictionary<string, JsonElement> arguments = JsonBytes.SplitArguments(call.Arguments);
            return new FunctionCallContent(call.Id, name, FunctionValues.Box(arguments));
        }
        catch (JsonException failure)
        {
            // With no arguments, a tool whose parameters are all optional would run.
            // With an unknown one, its binder refuses.
            string sent = Encoding.UTF8.GetString(call.Arguments.Span);
            var unknownArgument = new Dictionary<string, object?> { ["invalidJson"] = sent };
            return new FunctionCallContent(call.Id, name, unknownArgument) { Exception = failure };
        }
    }

    /// <summary>
    /// Returns text or media, or null for other content. An uploaded file is media only if its provider is known.
    /// </summary>
    public static ContentPart? Read(AIContent content, string? provider) => content switch
    {
        TextContent text => new TextPart(text.Text),
        DataContent data => WithDetail(Media.FromBytes(data.Data, data.MediaType, data.Name), content),
        UriContent link => WithDetail(ReadLink(link), content),
        HostedFileContent file when provider is not null => ReadFile(file, provider),
        _ => null,
    };

    private static Media ReadLink(UriContent link) => KindOnly(link.MediaType) is { } kind
        ? Media.FromUrl(link.Uri, kind)
        : Media.FromUrl(link.Uri, link.MediaType);

    private static Media ReadFile(HostedFileContent file, string provider) => KindOnly(file.MediaType) is { } kind
        ? Media.FromFileId(provider, file.FileId, kind)
        : Media.FromFileId(provider, file.FileId, file.MediaType!);

    private static MediaKind? KindOnly(string? mediaType) => mediaType switch
    {
        "image/*" => MediaKind.Image,
        "audio/*" => MediaKind.Audio,
        null or UnknownType => MediaKind.Document,
        _ => null,
    };

    private static string AnyTypeOf(MediaKind kind) => kind switch
    {
        MediaKind.Image => "image/*",
        MediaKind.Audio => "audio/*",
        _ => UnknownType,
    };

    private static Media WithDetail(Media media, AIContent content)
    {
        if (media.Kind != MediaKind.Image)
        {
            return media;
        }

        string? stated = content.AdditionalProperties?.GetValueOrDefault(Detail)?.ToString();
        return Enum.TryParse(stated, ignoreCase: true, out ImageDetail detail) ? media.WithDetail(detail) : media;
    }

    private static AIContent WriteMedia(Media media)
    {
        string type = media.MediaType ?? AnyTypeOf(media.Kind);
        AIContent content = media switch
        {
            { Url: { } url } => new UriContent(url, type),
            { FileId: { } id } => new HostedFileContent(id) { MediaType = type, Name = media.FileName },
            _ => new DataContent(media.Data, type) { Name = media.FileName },
        };
        if (media.Detail != ImageDetail.Auto)
        {
            string detail = media.Detail == ImageDetail.Low ? "low" : "high";
            content.AdditionalProperties = new AdditionalPropertiesDictionary { [Detail] = detail };
        }

        return content;
    }
}
