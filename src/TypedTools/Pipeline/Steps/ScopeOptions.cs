namespace TypedTools;

/// <summary>
/// What a scope takes from the one around it. Approval rules, middleware and model settings always carry over.
/// </summary>
public enum Inherit
{
    /// <summary>The conversation with its instructions, and the tools.</summary>
    All,

    /// <summary>The conversation with its instructions.</summary>
    Conversation,

    /// <summary>The tools.</summary>
    Tools,

    /// <summary>Neither.</summary>
    Nothing,
}

/// <summary>The settings of a scope. A null setting comes from the enclosing scope.</summary>
public sealed record ScopeOptions
{
    /// <summary>The system text, in place of the enclosing scope's. It is never written into history.</summary>
    public string? Instructions { get; init; }

    /// <summary>
    /// Computes system text before each request. It follows <see cref="Instructions"/> if both are set.
    /// </summary>
    public Func<Conversation, string?>? InstructionsFrom { get; init; }

    /// <summary>The tools, sets and connections on offer. Each is read once in a run.</summary>
    public IReadOnlyList<IToolSource> Tools { get; init; } = [];

    /// <summary>How models answer.</summary>
    public ModelSettings? Settings { get; init; }

    /// <summary>
    /// Whether the calls of one reply run at the same time. Results keep the order of the calls. The default is false.
    /// </summary>
    public bool? Parallel { get; init; }

    /// <summary>The most calls of one reply that run at the same time. The default is 16.</summary>
    public int? MaxParallel { get; init => field = Check.AtLeast(1, value); }

    /// <summary>
    /// How often a call runs again after an unexpected exception. One that was approved, timed out or had already
    /// succeeded does so only if its tool is idempotent. The default is 0.
    /// </summary>
    public int? ToolRetries { get; init => field = Check.AtLeast(0, value); }

    /// <summary>How long a call may take if its tool has no time-out of its own. The default is no limit.</summary>
    public TimeSpan? ToolTimeout
    {
        get;
        init => field = value is { } set ? Check.Wait(TimeSpan.FromTicks(1), set) : null;
    }

    /// <summary>The most requests that one model step makes. The default is 20.</summary>
    public int? MaxRounds { get; init => field = Check.AtLeast(1, value); }

    /// <summary>What the scope takes from the one around it.</summary>
    public Inherit Inherit { get; init; }

    /// <summary>
    /// Makes the scope's request from the conversation around it. For a scope that is silent or does not inherit the
    /// conversation; it stays out of the history.
    /// </summary>
    public Func<Conversation, string>? Prompt { get; init; }

    /// <summary>
    /// Keeps the scope's messages out of the history and the stream. Its answer becomes
    /// <see cref="Conversation.SilentAnswer"/>.
    /// </summary>
    public bool Silent { get; init; }

    /// <summary>Repeats the scope's steps until this holds.</summary>
    public Func<Conversation, bool>? Until { get; init; }

    /// <summary>The most passes under <see cref="Until"/>. The default is 10.</summary>
    public int MaxRepeats { get; init => field = Check.AtLeast(1, value); } = 10;

    /// <summary>Whether every call needs approval, also in inner scopes, sub-agents and handoffs.</summary>
    public bool RequiresApproval { get; init; }

    /// <summary>Which tools need approval, also in inner scopes, sub-agents and handoffs.</summary>
    public Func<Tool, bool>? RequiresApprovalFor { get; init; }

    /// <summary>Sees each event from inside the scope, one at a time.</summary>
    public Action<RunEvent>? OnEvent { get; init; }

    /// <summary>Wraps each request to a model, inside the run's and the enclosing scopes' middleware.</summary>
    public IReadOnlyList<ModelMiddleware> ModelMiddleware { get; init; } = [];

    /// <summary>Wraps each execution of a tool, inside the run's and the enclosing scopes' middleware.</summary>
    public IReadOnlyList<ToolMiddleware> ToolMiddleware { get; init; } = [];

    internal bool InheritsConversation => Inherit is Inherit.All or Inherit.Conversation;

    internal bool InheritsTools => Inherit is Inherit.All or Inherit.Tools;
}
