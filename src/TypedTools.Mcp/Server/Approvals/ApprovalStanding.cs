using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>Where a guarded call stands once the tickets and answers of its request have been read.</summary>
internal abstract record ApprovalStanding
{
    /// <summary>The call runs, with the state and answers that belong to the tool's own questions.</summary>
    public sealed record Approved(string ToolState, Dictionary<string, InputResponse> ToolAnswers) : ApprovalStanding;

    /// <summary>The user has said no.</summary>
    public sealed record Declined : ApprovalStanding;

    /// <summary>The user has yet to answer a question that this server is known to have asked.</summary>
    public sealed record Undecided(ApprovalState Received) : ApprovalStanding;
}
