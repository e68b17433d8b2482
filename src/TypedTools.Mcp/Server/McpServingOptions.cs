using System.Security.Claims;

namespace TypedTools.Mcp;

/// <summary>How tools are served over MCP.</summary>
public sealed record McpServingOptions
{
    /// <summary>
    /// Runs a tool that requires approval even for a client that cannot ask its user, instead of refusing.
    /// Set it only if every client confirms calls in its own way. A client that can be asked still is;
    /// over HTTP without sessions, one with a protocol revision before 2026-07-28 cannot.
    /// </summary>
    public bool AllowUnapprovedCalls { get; init; }

    /// <summary>What the SDK's filters see as the tools' attributes. An <c>AuthorizeAttribute</c> here works with <c>AddAuthorizationFilters</c>.</summary>
    public IReadOnlyList<object> Metadata { get; init; } = [];

    /// <summary>Gives <see cref="ToolContext.UserId"/> for an authenticated caller. By default it is the name identifier or <c>sub</c> claim.</summary>
    public Func<ClaimsPrincipal, string?> GetUserId { get; init; } =
        static user => (user.FindFirst(ClaimTypes.NameIdentifier) ?? user.FindFirst("sub"))?.Value;
}
