using System.Text;

namespace TypedTools;

/// <summary>Counts tokens from above without a tokenizer: no token is shorter than a byte. Only media is a guess.</summary>
internal static class TokenCeiling
{
    private const int Framing = 16;
    private const int ToolPreamble = 600;
    private const int LeastForMedia = 4000;
    private const int MediaBytesPerToken = 16;

    public static long Of(ModelRequest request)
    {
        long tokens = Framing + Of(request.Instructions) + Of(request.Settings.ExtraBody) + (request.Output?.Schema.Length ?? 0);

        // Providers add their own words about tools and output formats.
        tokens += request.Tools.Count > 0 || request.Output is not null ? ToolPreamble : 0;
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
            tokens += (part.ProviderData?.Json.Length ?? 0) + part switch
            {
                TextPart text => Of(text.Text),
                ReasoningPart reasoning => Of(reasoning.Text),
                ToolCall call => Framing + Of(call.Id) + Of(call.Name) + call.Arguments.Length,
                ToolResultPart result => Framing + Of(result.CallId) + Of(result.Name) + Of(result.Content),
                Media { Data.IsEmpty: false, MediaType: { } type } text when MediaTypes.IsText(type) => Framing + Of(text.FileName) + text.Data.Length,
                Media { Kind: MediaKind.Image } => LeastForMedia,
                Media media => Math.Max(LeastForMedia, media.Data.Length / MediaBytesPerToken),
                _ => 0,
            };
        }

        return tokens;
    }

    private static long Of(string? text) => text is null ? 0 : Encoding.UTF8.GetByteCount(text);
}
