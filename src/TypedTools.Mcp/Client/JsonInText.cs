using System.Text;
using System.Text.Json;

namespace TypedTools.Mcp;

/// <summary>Finds the JSON in a text that may also hold prose.</summary>
internal static class JsonInText
{
    // Each costs an exception, and a log can have a bracket on every line.
    private const int MaxFalseStarts = 100;

    /// <summary>Returns the value that is the whole text, if there is one.</summary>
    public static JsonElement? Whole(string text)
    {
        try
        {
            return JsonElement.Parse(Encoding.UTF8.GetBytes(text));
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Returns the outermost objects and arrays. It does not look inside one that is broken.</summary>
    public static IEnumerable<JsonElement> Containers(string text) =>
        Candidates(Encoding.UTF8.GetBytes(text))
            .Where(candidate => candidate.IsComplete)
            .Select(candidate => JsonElement.Parse(candidate.Utf8.Span));

    /// <summary>Returns each stretch that is read as JSON. None overlaps another, so the work is linear.</summary>
    public static IEnumerable<Candidate> Candidates(ReadOnlyMemory<byte> utf8)
    {
        ReadOnlyMemory<byte> rest = utf8;
        int falseStarts = 0;
        while (falseStarts < MaxFalseStarts)
        {
            int start = rest.Span.IndexOfAny("{["u8);
            if (start < 0)
            {
                yield break;
            }

            Candidate candidate = ReadCandidate(rest[start..]);
            yield return candidate;

            rest = rest[(start + candidate.Utf8.Length)..];
            if (!candidate.IsComplete)
            {
                falseStarts++;
            }
        }
    }

    private static Candidate ReadCandidate(ReadOnlyMemory<byte> utf8)
    {
        var reader = new Utf8JsonReader(utf8.Span);
        try
        {
            reader.Read();
            reader.Skip();
            return new Candidate(utf8[..(int)reader.BytesConsumed], IsComplete: true);
        }
        catch (JsonException)
        {
            return new Candidate(utf8[..(int)reader.BytesConsumed], IsComplete: false);
        }
    }

    /// <summary>The bytes from an opening bracket to its end, or to where they stop being JSON.</summary>
    public readonly record struct Candidate(ReadOnlyMemory<byte> Utf8, bool IsComplete);
}
