using System.Text;
using System.Text.Unicode;

namespace TypedTools.Mcp;

/// <summary>Tells the documents that travel as text from those that travel as bytes.</summary>
internal static class DocumentText
{
    public static string? Of(Media media) =>
        media is { Kind: MediaKind.Document, MediaType: not "application/pdf" } && Utf8.IsValid(media.Data.Span) && !media.Data.Span.Contains((byte)0)
            ? Encoding.UTF8.GetString(media.Data.Span)
            : null;
}
