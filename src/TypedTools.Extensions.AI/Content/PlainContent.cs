using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Converts the content that both libraries have a type for, without what only one provider understands.</summary>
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
        if (call.Arguments.Span.Trim(" \t\r\n"u8) is [] or [(byte)'n', (byte)'u', (byte)'l', (byte)'l'])
        {
            return new(call.Id, name, new Dictionary<string, object?>());
        }

        try
        {
            return new(call.Id, name, FunctionValues.Box(JsonBytes.SplitArguments(call.Arguments)));
        }
        catch (JsonException failure)
        {
            // With no arguments, a tool whose parameters are all optional would run. With an unknown one, its binder refuses.
            return new(call.Id, name, new Dictionary<string, object?> { ["invalidJson"] = Encoding.UTF8.GetString(call.Arguments.Span) }) { Exception = failure };
        }
    }

    /// <summary>Returns text or media, or null for other content. An uploaded file is media only if its provider is known.</summary>
    public static ContentPart? Read(AIContent content, string? provider) => content switch
    {
        TextContent text => new TextPart(text.Text),
        DataContent data => WithDetail(Media.FromBytes(data.Data, data.MediaType, data.Name), content),
        UriContent link => WithDetail(KindOnly(link.MediaType) is { } kind ? Media.FromUrl(link.Uri, kind) : Media.FromUrl(link.Uri, link.MediaType), content),
        HostedFileContent file when provider is not null =>
            KindOnly(file.MediaType) is { } kind ? Media.FromFileId(provider, file.FileId, kind) : Media.FromFileId(provider, file.FileId, file.MediaType!),
        _ => null,
    };

    private static MediaKind? KindOnly(string? mediaType) => mediaType switch
    {
        "image/*" => MediaKind.Image,
        "audio/*" => MediaKind.Audio,
        null or UnknownType => MediaKind.Document,
        _ => null,
    };

    private static Media WithDetail(Media media, AIContent content) =>
        media.Kind == MediaKind.Image && Enum.TryParse(content.AdditionalProperties?.GetValueOrDefault(Detail)?.ToString(), ignoreCase: true, out ImageDetail detail)
            ? media.WithDetail(detail)
            : media;

    private static AIContent WriteMedia(Media media)
    {
        string type = media.MediaType ?? media.Kind switch { MediaKind.Image => "image/*", MediaKind.Audio => "audio/*", _ => UnknownType };
        AIContent content = media switch
        {
            { Url: { } url } => new UriContent(url, type),
            { FileId: { } id } => new HostedFileContent(id) { MediaType = type, Name = media.FileName },
            _ => new DataContent(media.Data, type) { Name = media.FileName },
        };
        if (media.Detail != ImageDetail.Auto)
        {
            content.AdditionalProperties = new() { [Detail] = media.Detail == ImageDetail.Low ? "low" : "high" };
        }

        return content;
    }
}
