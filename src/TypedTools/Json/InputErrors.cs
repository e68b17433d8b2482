using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using TypedTools.CompilerServices;

namespace TypedTools;

/// <summary>Words the error that a model reads about its JSON, and keeps it short.</summary>
internal static class InputErrors
{
    public const int MaxListed = 10;
    public const int MaxCounted = 1000;

    private const int MaxQuoted = 60;
    private const int MaxBytesPerCharacter = 4;
    private const int MaxListLength = 500;
    private const string SendWhole = "Send one complete JSON object.";

    private static readonly string TooDeep =
        $"the JSON is nested deeper than the limit of {JsonInput.MaxDepth} levels.";

    public static string Describe(
        string subject,
        ReadOnlySpan<byte> json,
        List<string>? problems,
        int count,
        bool stoppedEarly)
    {
        // Problems found before a syntax error may be only its echoes.
        if (FindFault(json) is { } fault)
        {
            return $"Invalid {subject}: {fault}";
        }

        if (problems is null)
        {
            return $"Invalid {subject}: {TooDeep}";
        }

        string listed = string.Join("\n- ", problems);
        int unlisted = count - problems.Count;
        if (unlisted <= 0)
        {
            return $"Invalid {subject}:\n- {listed}";
        }

        string bound = stoppedEarly ? "at least " : "";
        return $"Invalid {subject}:\n- {listed}\n- and {bound}{unlisted} more";
    }

    public static string Quote(ReadOnlySpan<byte> value)
    {
        int length = Math.Min(value.Length, MaxQuoted * MaxBytesPerCharacter);
        string text = Encoding.UTF8.GetString(value[..length]);
        return Shorten(text.ReplaceLineEndings(" "), MaxQuoted);
    }

    public static string Shorten(string text, int length)
    {
        if (text.Length <= length)
        {
            return text;
        }

        int kept = char.IsHighSurrogate(text[length - 1]) ? length - 1 : length;
        return string.Concat(text.AsSpan(0, kept), "...");
    }

    public static string List(IEnumerable<string> names) => Shorten(string.Join(", ", names), MaxListLength);

    private static string? FindFault(ReadOnlySpan<byte> json)
    {
        if (json.Length > JsonInput.MaxBytes)
        {
            return $"the JSON has {json.Length} bytes, and the limit is {JsonInput.MaxBytes}.";
        }

        if (!Utf8.IsValid(json))
        {
            return "the text is not valid UTF-8.";
        }

        // Not being the final block tells JSON that was cut off from JSON that is wrong.
        var state = new JsonReaderState(new JsonReaderOptions { MaxDepth = JsonInput.MaxDepth + 1 });
        var reader = new Utf8JsonReader(json, isFinalBlock: false, state);
        try
        {
            while (reader.Read())
            {
                bool opensContainer = reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
                if (opensContainer && reader.CurrentDepth >= JsonInput.MaxDepth)
                {
                    return TooDeep;
                }
            }

            return JsonSyntax.IsValue(json) ? null : $"the JSON is cut off. {SendWhole}";
        }
        catch (JsonException)
        {
            string rest = Quote(json[(int)reader.BytesConsumed..]);
            return $"the text is not valid JSON at `{rest}`. {SendWhole}";
        }
    }
}
