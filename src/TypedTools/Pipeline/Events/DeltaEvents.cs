namespace TypedTools;

/// <summary>More of the answer.</summary>
public sealed class TextDelta : RunEvent
{
    internal TextDelta(string text) => Text = text;

    /// <summary>The new text.</summary>
    public string Text { get; }
}

/// <summary>More of the model's thinking.</summary>
public sealed class ReasoningDelta : RunEvent
{
    internal ReasoningDelta(string text) => Text = text;

    /// <summary>The new text.</summary>
    public string Text { get; }
}

/// <summary>More of a call's arguments.</summary>
public sealed class ArgumentsDelta : RunEvent
{
    internal ArgumentsDelta(string callId, string toolName, string text)
    {
        CallId = callId;
        ToolName = toolName;
        Text = text;
    }

    /// <summary>The call's id. If the model has used it before, the finished call gets another.</summary>
    public string CallId { get; }

    /// <summary>The tool's name.</summary>
    public string ToolName { get; }

    /// <summary>The new piece of JSON.</summary>
    public string Text { get; }
}

/// <summary>A typed answer so far.</summary>
public sealed class OutputSnapshot : RunEvent
{
    private readonly ReadOnlyMemory<char> _start;
    private readonly string _ending;

    internal OutputSnapshot(ReadOnlyMemory<char> start, string ending)
    {
        _start = start;
        _ending = ending;
    }

    /// <summary>
    /// Valid JSON, with what is open closed and an unfinished name or number left out. It is built when first read.
    /// </summary>
    public string Json => field ??= string.Concat(_start.Span, _ending);
}
