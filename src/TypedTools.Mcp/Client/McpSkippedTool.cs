namespace TypedTools.Mcp;

/// <summary>An entry in a server's list that could not be made into a tool.</summary>
public sealed class McpSkippedTool
{
    internal McpSkippedTool(string name, string reason)
    {
        Name = name;
        Reason = reason;
    }

    /// <summary>The server's name for it, without the prefix. It is empty if the entry has none.</summary>
    public string Name { get; }

    /// <summary>What is wrong with it.</summary>
    public string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => $"'{Name}': {Reason}";
}
