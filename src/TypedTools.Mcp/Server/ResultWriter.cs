using System.Text.Json;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>Turns one tool's results into answers that match the output schema which clients were given.</summary>
internal sealed class ResultWriter
{
    private readonly bool _wrapsValues;

    public ResultWriter(ReadOnlyMemory<byte> outputSchema)
    {
        if (!outputSchema.IsEmpty)
        {
            JsonElement schema = JsonBytes.Parse(outputSchema);
            _wrapsValues = !ServedSchemas.IsForObject(schema);
            Schema = _wrapsValues ? ServedSchemas.Wrap(schema) : schema;
        }
    }

    public JsonElement? Schema { get; }

    public CallToolResult Write(ToolResult result) => new()
    {
        Content = WriteContent(result),
        StructuredContent = result.Json.IsEmpty ? null : Structure(result.Json),
        IsError = result.IsError,
        Meta = ResultMeta.Write(result),
    };

    private static List<ContentBlock> WriteContent(ToolResult result) => result.Summary is { } summary
        ? [new TextContentBlock { Text = summary }]
        : [.. result.Content.Select(WriteBlock)];

    private static ContentBlock WriteBlock(ContentPart part) => part switch
    {
        Media { Url: { } url } media => new ResourceLinkBlock
        {
            Uri = url.AbsoluteUri,
            Name = media.FileName ?? url.Segments[^1],
            MimeType = media.MediaType,
        },
        Media { FileId: { } id } media => new TextContentBlock
        {
            Text = $"[The file {id}, held by {media.FileProvider}]",
        },
        Media { Kind: MediaKind.Image } image => ImageContentBlock.FromBytes(image.Data, image.MediaType!),
        Media { Kind: MediaKind.Audio } audio => AudioContentBlock.FromBytes(audio.Data, audio.MediaType!),
        Media document => new EmbeddedResourceBlock { Resource = Embed(document) },
        _ => new TextContentBlock { Text = part.ToString()! },
    };

    private static ResourceContents Embed(Media document)
    {
        string uri = "attachment:///" + Uri.EscapeDataString(document.FileName ?? "document");
        return DocumentText.Of(document) is { } text
            ? new TextResourceContents { Uri = uri, MimeType = document.MediaType, Text = text }
            : BlobResourceContents.FromBytes(document.Data, uri, document.MediaType);
    }

    private static ReadOnlyMemory<byte> Wrap(ReadOnlyMemory<byte> json) => JsonBytes.Write(writer =>
    {
        writer.WriteStartObject();
        writer.WritePropertyName(ServedSchemas.ResultProperty);
        writer.WriteRawValue(json.Span, skipInputValidation: true);
        writer.WriteEndObject();
    });

    private JsonElement? Structure(ReadOnlyMemory<byte> json)
    {
        JsonElement value = JsonBytes.Parse(_wrapsValues ? Wrap(json) : json);
        return value.ValueKind == JsonValueKind.Object ? value : null;
    }
}
