using System.Text.RegularExpressions;

namespace TypedTools.Generator.Model;

/// <summary>Checks the text of a JSON object and takes it apart. Each step returns null for invalid JSON.</summary>
internal sealed class JsonSplitter
{
    private const int MaxDepth = 64;
    private const string Text = """
        "(?>[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"
        """;

    private const string Number = @"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?";
    private const string Punctuation = @"[{}\[\]:,]";
    private const string Token = $@"\G[ \t\r\n]*({Text}|{Number}|true|false|null|{Punctuation})";

    private readonly Queue<string> _tokens = new();
    private readonly List<KeyValuePair<string, string>> _members = [];

    public static List<KeyValuePair<string, string>>? Split(string json)
    {
        var splitter = new JsonSplitter();
        int end = splitter.Tokenize(json);
        if (end != json.TrimEnd().Length || !splitter.ComesNext("{"))
        {
            return null;
        }

        string? whole = splitter.TakeValue(depth: 0);
        return whole is not null && splitter._tokens.Count == 0 ? splitter._members : null;
    }

    // C# takes these for line breaks, and the JSON must fit in a one-line literal.
    private static string EscapeLineBreaks(string token) => token
        .Replace("\u0085", "\\u0085")
        .Replace("\u2028", "\\u2028")
        .Replace("\u2029", "\\u2029");

    /// <summary>Returns the offset at which the last token ends.</summary>
    private int Tokenize(string json)
    {
        int end = 0;
        for (Match match = Regex.Match(json, Token); match.Success; match = match.NextMatch())
        {
            _tokens.Enqueue(EscapeLineBreaks(match.Groups[1].Value));
            end = match.Index + match.Length;
        }

        return end;
    }

    private string? TakeValue(int depth)
    {
        if (_tokens.Count == 0 || depth >= MaxDepth)
        {
            return null;
        }

        string first = _tokens.Dequeue();
        return first switch
        {
            "{" => TakeItems("{", "}", () => TakeMember(depth)),
            "[" => TakeItems("[", "]", () => TakeValue(depth + 1)),
            "}" or "]" or ":" or "," => null,
            _ => first,
        };
    }

    private string? TakeItems(string opening, string closing, Func<string?> takeItem)
    {
        List<string> items = [];
        while (!TryTake(closing))
        {
            if (items.Count > 0)
            {
                if (!TryTake(","))
                {
                    return null;
                }
            }

            string? item = takeItem();
            if (item is null)
            {
                return null;
            }

            items.Add(item);
        }

        return opening + string.Join(",", items) + closing;
    }

    private string? TakeMember(int objectDepth)
    {
        string? name = TakeValue(objectDepth + 1);
        if (name is null || name[0] != '"')
        {
            return null;
        }

        if (!TryTake(":"))
        {
            return null;
        }

        string? value = TakeValue(objectDepth + 1);
        if (value is null)
        {
            return null;
        }

        if (objectDepth == 0)
        {
            string unquoted = name.Substring(1, name.Length - 2);
            _members.Add(new KeyValuePair<string, string>(unquoted, value));
        }

        return $"{name}:{value}";
    }

    private bool ComesNext(string token) => _tokens.Count > 0 && _tokens.Peek() == token;

    private bool TryTake(string token)
    {
        if (!ComesNext(token))
        {
            return false;
        }

        _tokens.Dequeue();
        return true;
    }
}
