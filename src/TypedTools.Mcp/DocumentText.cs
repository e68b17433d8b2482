using System.Text;
using System.Text.Unicode;

namespace TypedTools.Mcp;

/// <summary>Tells the documents that travel as text from those that travel as bytes.</summary>
internal static class DocumentText
{
    /// <summary>Whether it is a document of a kind that models do not take as media.</summary>
    public static bool IsNonPdfDocument(Media media) =>
        media is { Kind: MediaKind.Document, MediaType: not "application/pdf" };

    public static string? Of(Media media)
    {
        if (!IsNonPdfDocument(media))
        {
            return null;
        }

        ReadOnlySpan<byte> data = media.Data.Span;
        bool isText = Utf8.IsValid(data) && !data.Contains((byte)0);
        return isText ? Encoding.UTF8.GetString(data) : null;
    }
}
