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

    private static readonly string TooDeep = $"the JSON is nested deeper than the limit of {JsonInput.MaxDepth} levels.";

    public static string Describe(string subject, ReadOnlySpan<byte> json, List<string>? problems, int count, bool stoppedEarly)
    {
        // Problems found before a syntax error may be only its echoes.
        string? fault = FindFault(json);
        if (fault is not null || problems is null)
        {
            return $"Invalid {subject}: {fault ?? TooDeep}";
        }

        string more = count > problems.Count ? $"\n- and {(stoppedEarly ? "at least " : "")}{count - problems.Count} more" : "";
        return $"Invalid {subject}:\n- {string.Join("\n- ", problems)}{more}";
    }

    public static string Quote(ReadOnlySpan<byte> value) =>
        Shorten(Encoding.UTF8.GetString(value[..Math.Min(value.Length, MaxQuoted * 4)]).ReplaceLineEndings(" "), MaxQuoted);

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : string.Concat(text.AsSpan(0, char.IsHighSurrogate(text[length - 1]) ? length - 1 : length), "...");

    public static string List(IEnumerable<string> names) => Shorten(string.Join(", ", names), 500);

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
        var reader = new Utf8JsonReader(json, isFinalBlock: false, new JsonReaderState(new JsonReaderOptions { MaxDepth = JsonInput.MaxDepth + 1 }));
        try
        {
            while (reader.Read())
            {
                if (reader.CurrentDepth >= JsonInput.MaxDepth && reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
                {
                    return TooDeep;
                }
            }

            return JsonSyntax.IsValue(json) ? null : "the JSON is cut off. Send one complete JSON object.";
        }
        catch (JsonException)
        {
            return $"the text is not valid JSON at `{Quote(json[(int)reader.BytesConsumed..])}`. Send one complete JSON object.";
        }
    }
}
