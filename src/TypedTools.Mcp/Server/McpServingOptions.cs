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

    /// <summary>
    /// A secret of at least 32 random bytes that signs questions of approval. Give the replicas of one service the
    /// same key. By default each makes its own, and asks the user again about a question that another one put.
    /// </summary>
    /// <exception cref="ArgumentException">It is not empty, and shorter than 32 bytes.</exception>
    public ReadOnlyMemory<byte> ApprovalKey
    {
        get;
        init
        {
            if (value.Length is > 0 and < 32)
            {
                throw new ArgumentException("An approval key must have at least 32 bytes.", nameof(value));
            }

            field = value.ToArray();
        }
    }

    /// <summary>How long the user has to answer before being asked again. The default is ten minutes.</summary>
    public TimeSpan ApprovalLifetime
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero);
            field = value;
        }
    } = TimeSpan.FromMinutes(10);

    /// <summary>
    /// What the SDK's filters see as the tools' attributes.
    /// An <c>AuthorizeAttribute</c> here works with <c>AddAuthorizationFilters</c>.
    /// </summary>
    public IReadOnlyList<object> Metadata { get; init; } = [];

    /// <summary>
    /// Gives <see cref="ToolContext.UserId"/> for an authenticated caller.
    /// By default it is the name identifier or <c>sub</c> claim.
    /// </summary>
    public Func<ClaimsPrincipal, string?> GetUserId { get; init; } =
        static user => (user.FindFirst(ClaimTypes.NameIdentifier) ?? user.FindFirst("sub"))?.Value;
}
