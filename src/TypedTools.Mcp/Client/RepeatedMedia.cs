using System.Text;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>Some servers repeat their media in structured content. As text it would only fill the context.</summary>
internal static class RepeatedMedia
{
    private const string Placeholder = "[attached]";

    // Anything shorter could be part of a word.
    private const int DistinctiveLength = 16;

    // The line lengths of PEM and MIME, and line ends as they stand in a JSON string.
    private static readonly int[] LineLengths = [64, 76];
    private static readonly string[] LineEnds = [@"\n", @"\r\n"];

    /// <summary>Replaces the base64 of each block wherever it stands, such as in a data URL.</summary>
    public static string RemoveFrom(string json, IEnumerable<ContentBlock> blocks)
    {
        // The longest first, since one file may begin with the whole of another.
        IEnumerable<string> files = blocks
            .Select(Base64Of)
            .Where(base64 => base64.Length > 0)
            .OrderByDescending(base64 => base64.Length);
        foreach (string base64 in files)
        {
            json = Remove(base64, json);
        }

        return json;
    }

    private static string Remove(string base64, string json)
    {
        if (base64.Length < DistinctiveLength)
        {
            return json.Replace($"\"{base64}\"", $"\"{Placeholder}\"", StringComparison.Ordinal);
        }

        string unpadded = base64.TrimEnd('=');
        if (json.Length < unpadded.Length)
        {
            return json;
        }

        foreach (string spelling in SpellingsOf(base64).Concat(SpellingsOf(unpadded)))
        {
            json = json.Replace(spelling, Placeholder, StringComparison.Ordinal);
        }

        return json;
    }

    private static IEnumerable<string> SpellingsOf(string base64)
    {
        yield return base64;
        yield return base64.Replace('+', '-').Replace('/', '_');
        foreach (int lineLength in LineLengths)
        {
            string[] lines = [.. base64.Chunk(lineLength).Select(line => new string(line))];
            foreach (string lineEnd in LineEnds)
            {
                yield return string.Join(lineEnd, lines);
            }
        }
    }

    private static string Base64Of(ContentBlock block)
    {
        ReadOnlyMemory<byte> sent = block switch
        {
            ImageContentBlock image => image.Data,
            AudioContentBlock audio => audio.Data,
            EmbeddedResourceBlock { Resource: BlobResourceContents blob } => blob.Blob,
            _ => default,
        };
        return Encoding.UTF8.GetString(sent.Span).ReplaceLineEndings("");
    }
}
