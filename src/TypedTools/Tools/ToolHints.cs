namespace TypedTools;

/// <summary>
/// What a tool does to the world, as MCP clients are told. A run may retry a read-only or idempotent tool after a
/// time-out. Null means that the tool does not say.
/// </summary>
public readonly record struct ToolHints
{
    /// <summary>It changes nothing.</summary>
    public bool? ReadOnly { get; init; }

    /// <summary>It may delete or overwrite.</summary>
    public bool? Destructive { get; init; }

    /// <summary>Running it twice with the same arguments is the same as running it once.</summary>
    public bool? Idempotent { get; init; }
}
