using System.Globalization;
using System.Text;

namespace TypedTools.Generator.Model;

/// <summary>
/// The little JSON that the generator needs. A compiler extension cannot count on System.Text.Json being there.
/// </summary>
internal static class JsonText
{
    public static string Quote(string text) => $"\"{Escape(text)}\"";

    public static string Array(IEnumerable<string> items) => "[" + string.Join(",", items) + "]";

    /// <summary>Also escapes what C# takes for a line break, so that the JSON fits in a one-line literal.</summary>
    public static string Escape(string text)
    {
        if (text.All(letter => letter is >= ' ' and <= '~' and not ('"' or '\\')))
        {
            return text;
        }

        var escaped = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                escaped.Append(text, i, count: 2);
                i++;
            }
            else
            {
                AppendEscaped(escaped, text[i]);
            }
        }

        return escaped.ToString();
    }

    /// <summary>
    /// Splits an object into its names, still escaped, and its compact values. Returns null if it is not one valid
    /// object.
    /// </summary>
    public static List<KeyValuePair<string, string>>? Split(string json) => JsonSplitter.Split(json);

    private static void AppendEscaped(StringBuilder escaped, char letter)
    {
        switch (letter)
        {
            case '"' or '\\':
                escaped.Append('\\').Append(letter);
                break;
            case '\n':
                escaped.Append("\\n");
                break;
            case < ' ' or '\u0085' or '\u2028' or '\u2029':
                escaped.Append("\\u").Append(((int)letter).ToString("X4", CultureInfo.InvariantCulture));
                break;
            default:
                escaped.Append(char.IsSurrogate(letter) ? '\uFFFD' : letter);
                break;
        }
    }
}
