using ModelContextProtocol;

namespace TypedTools.Mcp;

/// <summary>Tells the revisions of the protocol apart where the SDK leaves that to its user.</summary>
internal static class McpRevision
{
    private const string FirstClientDriven = "2026-07-28";

    /// <summary>
    /// Whether the server only answers: notices need a subscription, and a question comes back as a result.
    /// </summary>
    public static bool IsClientDriven(McpSession session) =>
        string.CompareOrdinal(session.NegotiatedProtocolVersion, FirstClientDriven) >= 0;
}
