using System.Text;

namespace TypedTools;

/// <summary>
/// Counts tokens from above without a tokenizer: no token is shorter than a byte. Only media is a guess.
/// </summary>
internal static class TokenCeiling
{
    private const int Framing = 16;
    private const int ToolPreamble = 600;
    private const int LeastForMedia = 4000;
    private const int MediaBytesPerToken = 16;

    public static long Of(ModelRequest request)
    {
        long tokens = Framing + Of(request.Instructions) + Of(request.Settings.ExtraBody);
        tokens += request.Output?.Schema.Length ?? 0;

        // Providers add their own words about tools and output formats.
        if (request.Tools.Count > 0 || request.Output is not null)
        {
            tokens += ToolPreamble;
        }

        foreach (Tool tool in request.Tools)
        {
            tokens += Framing + Of(tool.Name) + Of(tool.Description) + tool.Schema.Length;
        }

        foreach (Message message in request.Messages)
        {
            tokens += Framing + Of(message.Parts);
        }

        return tokens;
    }

    public static long Of(IReadOnlyList<ContentPart> parts)
    {
        long tokens = 0;
        foreach (ContentPart part in parts)
        {
            tokens += part.ProviderData?.Json.Length ?? 0;
            tokens += OfContent(part);
        }

        return tokens;
    }

    private static long OfContent(ContentPart part) => part switch
    {
        TextPart text => Of(text.Text),
        ReasoningPart reasoning => Of(reasoning.Text),
        ToolCall call => Framing + Of(call.Id) + Of(call.Name) + call.Arguments.Length,
        ToolResultPart result => Framing + Of(result.CallId) + Of(result.Name) + Of(result.Content),
        Media media when HoldsText(media) => Framing + Of(media.FileName) + media.Data.Length,
        Media { Kind: MediaKind.Image } => LeastForMedia,
        Media media => Math.Max(LeastForMedia, media.Data.Length / MediaBytesPerToken),
        _ => 0,
    };

    private static bool HoldsText(Media media) =>
        media is { Data.IsEmpty: false, MediaType: { } type } && MediaTypes.IsText(type);

    private static long Of(string? text) => text is null ? 0 : Encoding.UTF8.GetByteCount(text);
}
