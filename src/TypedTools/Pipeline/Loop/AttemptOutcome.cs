namespace TypedTools;

/// <summary>The result for the model, and the unexpected exception behind it if there was one.</summary>
internal readonly record struct AttemptOutcome(ToolResult Result, Exception? Failure = null);
