using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TypedTools.Generator.Model;

/// <summary>The little JSON that the generator needs. A compiler extension cannot count on System.Text.Json being there.</summary>
internal static class JsonText
{
    private const int MaxDepth = 64;
    private const string Token = """\G[ \t\r\n]*("(?>[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"|-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?|true|false|null|[{}\[\]:,])""";

    public static string Quote(string text) => $"\"{Escape(text)}\"";

    public static string Array(IEnumerable<string> items) => $"[{string.Join(",", items)}]";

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
            char next = text[i];
            _ = next switch
            {
                '"' or '\\' => escaped.Append('\\').Append(next),
                '\n' => escaped.Append("\\n"),
                < ' ' or '\u0085' or '\u2028' or '\u2029' => escaped.Append("\\u").Append(((int)next).ToString("X4", CultureInfo.InvariantCulture)),
                _ when char.IsSurrogatePair(text, i) => escaped.Append(next).Append(text[++i]),
                _ => escaped.Append(char.IsSurrogate(next) ? '\uFFFD' : next),
            };
        }

        return escaped.ToString();
    }

    /// <summary>Splits an object into its names, still escaped, and its compact values. Returns null if it is not one valid object.</summary>
    public static List<KeyValuePair<string, string>>? Split(string json)
    {
        var tokens = new Queue<string>();
        int end = 0;
        for (Match match = Regex.Match(json, Token); match.Success; match = match.NextMatch())
        {
            tokens.Enqueue(match.Groups[1].Value.Replace("\u0085", "\\u0085").Replace("\u2028", "\\u2028").Replace("\u2029", "\\u2029"));
            end = match.Index + match.Length;
        }

        List<KeyValuePair<string, string>> members = [];
        return json.TrimStart().StartsWith("{", StringComparison.Ordinal) && TakeValue(tokens, 0, members) is not null && tokens.Count == 0 && json.TrimEnd().Length == end ? members : null;
    }

    private static string? TakeValue(Queue<string> tokens, int depth, List<KeyValuePair<string, string>>? members = null)
    {
        string first = tokens.Count > 0 && depth < MaxDepth ? tokens.Dequeue() : ",";
        if (first is not ("{" or "["))
        {
            return first is "}" or "]" or ":" or "," ? null : first;
        }

        string closing = first == "{" ? "}" : "]";
        List<string> items = [];
        while (!Take(tokens, closing))
        {
            if ((items.Count > 0 && !Take(tokens, ",")) || TakeValue(tokens, depth + 1) is not { } item)
            {
                return null;
            }

            if (first == "{")
            {
                if (item[0] != '"' || !Take(tokens, ":") || TakeValue(tokens, depth + 1) is not { } value)
                {
                    return null;
                }

                members?.Add(new(item.Substring(1, item.Length - 2), value));
                item += ":" + value;
            }

            items.Add(item);
        }

        return first + string.Join(",", items) + closing;
    }

    private static bool Take(Queue<string> tokens, string token) => tokens.Count > 0 && tokens.Peek() == token && tokens.Dequeue() is not null;
}
