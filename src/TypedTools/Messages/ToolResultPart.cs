namespace TypedTools;

/// <summary>What the model is told about one call.</summary>
public sealed class ToolResultPart : ContentPart
{
    /// <summary>Answers a call with text and media.</summary>
    /// <exception cref="ArgumentException">A part is neither text nor media.</exception>
    public ToolResultPart(string callId, string name, IEnumerable<ContentPart> content, bool isError = false)
    {
        ArgumentNullException.ThrowIfNull(callId);
        ArgumentNullException.ThrowIfNull(name);
        CallId = callId;
        Name = name;
        Content = CopyContent(content);
        IsError = isError;
    }

    /// <summary>The <see cref="ToolCall.Id"/> that this answers.</summary>
    public string CallId { get; }

    /// <summary>The name of the tool that was called.</summary>
    public string Name { get; }

    /// <summary>Text and media, in order.</summary>
    public IReadOnlyList<ContentPart> Content { get; }

    /// <summary>Whether the call was refused or failed.</summary>
    public bool IsError { get; }

    /// <summary>The text parts, one to a line.</summary>
    public string Text => JoinText(Content, "\n");

    /// <summary>
    /// The lazy tools that the call made callable. They stand apart from the text, which middleware may change.
    /// </summary>
    internal string[]? FoundTools { get; init; }

    internal static ContentPart[] CopyContent(IEnumerable<ContentPart> content)
    {
        ArgumentNullException.ThrowIfNull(content);
        ContentPart[] parts = [.. content];
        if (!Array.TrueForAll(parts, part => part is TextPart or Media))
        {
            throw new ArgumentException("A tool result holds only text and media.", nameof(content));
        }

        return parts;
    }
}
