namespace TypedTools;

/// <summary>Whether a model may, must or must not call a tool.</summary>
public sealed record ToolChoice
{
    private ToolChoice(bool allowsCalls, bool requiresCall, string? toolName)
    {
        AllowsCalls = allowsCalls;
        RequiresCall = requiresCall;
        ToolName = toolName;
    }

    /// <summary>The model decides.</summary>
    public static ToolChoice Auto { get; } = new(allowsCalls: true, requiresCall: false, toolName: null);

    /// <summary>It must answer in text.</summary>
    public static ToolChoice None { get; } = new(allowsCalls: false, requiresCall: false, toolName: null);

    /// <summary>It must call some tool.</summary>
    public static ToolChoice Required { get; } = new(allowsCalls: true, requiresCall: true, toolName: null);

    /// <summary>Whether it may call a tool.</summary>
    public bool AllowsCalls { get; }

    /// <summary>Whether it must call a tool.</summary>
    public bool RequiresCall { get; }

    /// <summary>The one tool that it must call, if any.</summary>
    public string? ToolName { get; }

    /// <summary>It must call this tool.</summary>
    public static ToolChoice Named(string toolName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(toolName);
        return new ToolChoice(allowsCalls: true, requiresCall: true, toolName);
    }
}
