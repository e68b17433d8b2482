namespace TypedTools;

/// <summary>Runs a tool that was made from a schema.</summary>
/// <param name="arguments">A valid UTF-8 JSON object. It has not been checked against the schema.</param>
/// <param name="context">The call that is being answered.</param>
/// <param name="cancellationToken">Ends the call.</param>
public delegate ValueTask<ToolResult> ToolHandler(
    ReadOnlyMemory<byte> arguments,
    ToolContext context,
    CancellationToken cancellationToken);
