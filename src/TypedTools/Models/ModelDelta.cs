namespace TypedTools;

/// <summary>What a <see cref="ModelDelta"/> is a piece of. Later versions may add kinds.</summary>
public enum DeltaKind
{
    /// <summary>The answer.</summary>
    Text,

    /// <summary>The model's thinking.</summary>
    Reasoning,

    /// <summary>A call's arguments.</summary>
    Arguments,
}

/// <summary>A piece of a reply that is still being written.</summary>
/// <param name="Kind">What it is a piece of.</param>
/// <param name="Text">The new text.</param>
public readonly record struct ModelDelta(DeltaKind Kind, string Text)
{
    /// <summary>For arguments, the call's id.</summary>
    public string? CallId { get; init; }

    /// <summary>For arguments, the tool's name.</summary>
    public string? ToolName { get; init; }
}
