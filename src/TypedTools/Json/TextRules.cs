using System.ComponentModel;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: what the validation attributes ask of a string.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TextRules
{
    /// <summary>Counts code points, as JSON Schema does.</summary>
    public static int Length(string text)
    {
        int length = text.Length;
        ReadOnlySpan<char> rest = text;
        int low = IndexOfLowSurrogate(rest);
        while (low >= 0)
        {
            length--;
            rest = rest[(low + 1)..];
            low = IndexOfLowSurrogate(rest);
        }

        return length;
    }

    /// <summary>The rule of <c>[EmailAddress]</c>.</summary>
    public static bool IsEmailAddress(string text) =>
        text is [not '@', .., not '@']
        && text.AsSpan().Count('@') == 1
        && !text.AsSpan().ContainsAny('\r', '\n');

    /// <summary>The rule of <c>[Url]</c>.</summary>
    public static bool IsUrl(string text) =>
        text.StartsWith("https://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("http://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("ftp://", StringComparison.OrdinalIgnoreCase);

    private static int IndexOfLowSurrogate(ReadOnlySpan<char> text) => text.IndexOfAnyInRange('\uDC00', '\uDFFF');
}
