namespace TypedTools.Testing;

/// <summary>The finished run that a check looks at.</summary>
public sealed class EvalContext
{
    internal EvalContext(
        EvalCase evalCase,
        Conversation conversation,
        IReadOnlyList<ToolCall> calls,
        RunOptions options)
    {
        Case = evalCase;
        Conversation = conversation;
        Calls = calls;
        Options = options;
    }

    /// <summary>The case.</summary>
    public EvalCase Case { get; }

    /// <summary>What the step returned.</summary>
    public Conversation Conversation { get; }

    /// <summary>The answer.</summary>
    public string Text => Conversation.Text;

    /// <summary>
    /// Every call that a model asked for in this run, in sub-agents and silent scopes too, whether or not it then ran.
    /// </summary>
    public IReadOnlyList<ToolCall> Calls { get; }

    /// <summary>What the run's models used, without what checks use.</summary>
    public Usage Usage { get; internal init; }

    /// <summary>
    /// The options for a check that asks a model. Such requests are recorded with the case, and counted apart.
    /// </summary>
    public RunOptions Options { get; }

    /// <inheritdoc cref="ReplyTally.Unmetered"/>
    internal string? Unmetered { get; init; }
}
