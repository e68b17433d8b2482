using System.Text;
using System.Text.Json;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>Turns a server's answer into a result.</summary>
internal static class ResultReader
{
    public static ToolResult Read(CallToolResult answer)
    {
        IList<ContentBlock> blocks = answer.Content ?? [];
        List<ContentPart> parts = [.. blocks.SelectMany(ReadBlock)];
        ReadOnlySpan<byte> json = answer.StructuredContent is { } structured ? JsonBytes.Of(structured) : default;
        bool isSummarized = ResultMeta.IsSummarized(answer.Meta);
        if (parts.Count == 0)
        {
            parts.Add(Encoding.UTF8.GetString(json));
        }
        else if (answer.StructuredContent is { } value && !isSummarized)
        {
            if (StructuredContent.MissingFrom(parts, value) is { } missing)
            {
                parts.Add(RepeatedMedia.RemoveFrom(missing, blocks));
            }
        }

        ToolResult result = ToolResult.FromContent(parts, isError: answer.IsError == true, json);

        // An archive or a binary would make every provider refuse the history, so the model gets only the text.
        bool hasOpaqueMedia = parts.OfType<Media>().Any(DocumentText.IsNonPdfDocument);

        // A summary stays one, so that it is marked again if this tool is served in turn.
        return isSummarized || hasOpaqueMedia ? result.WithSummary(result.Text) : result;
    }

    private static IEnumerable<ContentPart> ReadBlock(ContentBlock block) => block switch
    {
        TextContentBlock text => [text.Text],
        ImageContentBlock image => [Decode(() => Media.FromBytes(image.DecodedData, image.MimeType))],
        AudioContentBlock audio => [Decode(() => Media.FromBytes(audio.DecodedData, audio.MimeType))],
        EmbeddedResourceBlock { Resource: TextResourceContents text } => [Caption(text) + "\n" + text.Text],
        EmbeddedResourceBlock { Resource: BlobResourceContents blob } => [Caption(blob), Decode(() => ReadBlob(blob))],
        ResourceLinkBlock link => [Caption(link)],
        _ => [JsonSerializer.Serialize(block, McpJson.TypeOf<ContentBlock>())],
    };

    private static ContentPart ReadBlob(BlobResourceContents blob)
    {
        int nameStart = blob.Uri.LastIndexOf('/') + 1;
        string name = Uri.UnescapeDataString(blob.Uri[nameStart..]);
        Media media;
        try
        {
            media = Media.FromBytes(blob.DecodedData, blob.MimeType, name);
        }
        catch (ArgumentException)
        {
            // Media must have a type, and takes application/octet-stream for none.
            media = Media.FromBytes(blob.DecodedData, "application/x-binary", name);
        }

        return DocumentText.Of(media) is { } text ? text : media;
    }

    // One bad block must not cost the rest of the result.
    private static ContentPart Decode(Func<ContentPart> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException)
        {
            return $"[Content that could not be read: {failure.Message}]";
        }
    }

    private static string Caption(ResourceContents resource) => Caption("Resource", [resource.Uri, resource.MimeType]);

    private static string Caption(ResourceLinkBlock link) =>
        Caption("Resource link", [link.Uri, link.Title ?? link.Name, link.MimeType, link.Description]);

    private static string Caption(string kind, string?[] facts)
    {
        string knownFacts = string.Join(", ", facts.Where(fact => !string.IsNullOrEmpty(fact)));
        return $"[{kind}: {knownFacts}]";
    }
}
