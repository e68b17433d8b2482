using System.Text.Json;

namespace TypedTools;

public sealed partial class Tool
{
    /// <summary>Returns a copy under another name.</summary>
    public Tool WithName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Copy(tool => tool.Definition = new ToolDefinition(name, Description, Schema, IsStrict));
    }

    /// <summary>Returns a copy with another description.</summary>
    public Tool WithDescription(string description)
    {
        ArgumentNullException.ThrowIfNull(description);
        return Copy(tool => tool.Definition = new ToolDefinition(Name, description, Schema, IsStrict));
    }

    /// <summary>Returns a copy for which providers are, or are not, asked to hold the model to the schema.</summary>
    public Tool WithStrict(bool strict = true) =>
        Copy(tool => tool.Definition = new ToolDefinition(Name, Description, Schema, strict));

    /// <summary>Returns a copy that one run may call at most this often.</summary>
    public Tool WithMaxCalls(int maxCalls)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxCalls, 1);
        return Copy(tool => tool.MaxCalls = maxCalls);
    }

    /// <summary>Returns a copy whose calls a run cancels after this long.</summary>
    public Tool WithTimeout(TimeSpan timeout)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(timeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(timeout, TimeSpan.FromMilliseconds(int.MaxValue));
        return Copy(tool => tool.Timeout = timeout);
    }

    /// <summary>Returns a copy whose every call needs approval.</summary>
    public Tool WithApproval() => Copy(tool => tool.ApprovalRule = static _ => true);

    /// <summary>
    /// Returns a copy that also needs approval when the arguments match. A predicate that throws counts as a match.
    /// </summary>
    /// <param name="when">
    /// Is given the arguments as <see cref="NormalizeArguments"/> returns them, so no other spelling gets past it.
    /// </param>
    public Tool WithApproval(Func<JsonElement, bool> when)
    {
        ArgumentNullException.ThrowIfNull(when);
        return Copy(tool => tool.ApprovalRule = arguments => NeedsApproval(arguments) || Matches(when, arguments));
    }

    /// <summary>Returns a copy whose successful results reach the model in a short form.</summary>
    public Tool WithSummary(Func<ToolResult, string> summarize)
    {
        ArgumentNullException.ThrowIfNull(summarize);
        return Copy(tool => tool.Summarizer = summarize);
    }

    /// <summary>Returns a copy with other hints.</summary>
    public Tool WithHints(ToolHints hints) => Copy(tool => tool.Hints = hints);

    /// <summary>Returns a copy that states the JSON Schema of its results.</summary>
    public Tool WithOutputSchema(ReadOnlyMemory<byte> schema) =>
        Copy(tool => tool.OutputSchema = CopySchema(Name, schema));

    /// <summary>Returns a copy that the model sees only after looking it up.</summary>
    public Tool AsLazy() => Copy(tool => tool.IsLazy = true);

    /// <summary>A second listing of a tool keeps what it does not set itself, and may only tighten a limit.</summary>
    internal Tool ListedAfter(Tool earlier) => Copy(tool =>
    {
        tool.MaxCalls = Limits.Tightest(MaxCalls, earlier.MaxCalls);
        tool.Timeout ??= earlier.Timeout;
        tool.Summarizer ??= earlier.Summarizer;
    });

    private Tool Copy(Action<Tool> change)
    {
        var copy = (Tool)MemberwiseClone();
        change(copy);
        return copy;
    }
}
