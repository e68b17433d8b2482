using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>One entry of <c>tool_calls</c>: a whole call, or a piece of one. Any of its fields may be absent.</summary>
internal struct CallFragment
{
    /// <summary>Which of the message's calls it belongs to, or -1.</summary>
    public int Index { get; private set; }

    public string? Id { get; private set; }

    /// <summary>The tool's name on the wire.</summary>
    public string? Name { get; private set; }

    public string? Arguments { get; private set; }

    public JsonTree? ExtraContent { get; private set; }

    public readonly bool IsEmpty => Id is null && Name is null && Arguments is null && ExtraContent is null;

    public static CallFragment Read(ref Utf8JsonReader reader)
    {
        var fragment = new CallFragment { Index = -1 };
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual("index"u8))
            {
                fragment.Index = reader.ReadCount();
            }
            else if (name.SequenceEqual("id"u8))
            {
                fragment.Id = reader.ReadText();
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("function"u8))
            {
                fragment.ReadFunction(ref reader);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("extra_content"u8))
            {
                fragment.ExtraContent = JsonTree.Read(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }

        return fragment;
    }

    private static string? ReadArguments(ref Utf8JsonReader reader)
    {
        if (reader.TokenType is JsonTokenType.String or JsonTokenType.Null)
        {
            return reader.ReadText();
        }

        // Some servers send the JSON itself, and not a string that holds it.
        return JsonTree.Read(ref reader).ToString();
    }

    private void ReadFunction(ref Utf8JsonReader reader)
    {
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual("name"u8))
            {
                Name = reader.ReadText();
            }
            else if (name.SequenceEqual("arguments"u8))
            {
                Arguments = ReadArguments(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }
    }
}
