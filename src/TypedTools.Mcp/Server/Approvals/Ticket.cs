namespace TypedTools.Mcp;

/// <summary>A server's note to itself that it has asked about a call.</summary>
/// <param name="IsApproved">Whether the user has agreed, and the open question is the tool's own.</param>
/// <param name="ToolState">The state that the tool gave with that question, or empty.</param>
internal sealed record Ticket(bool IsApproved, string ToolState);
