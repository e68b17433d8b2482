namespace TypedTools;

/// <summary>How the history that a step works on relates to the run's.</summary>
internal enum Placement
{
    /// <summary>It is the run's history.</summary>
    Shared,

    /// <summary>It is a separate history whose new messages join the run's.</summary>
    Separate,

    /// <summary>It stays out of the run's history.</summary>
    Hidden,
}

/// <summary>What the enclosing scopes give a step.</summary>
internal sealed record RunContext(RunState Run, CancellationToken Cancellation)
{
    public Placement Placement { get; init; }

    /// <summary>Null when nobody listens.</summary>
    public EventSink? Sink { get; init; }

    public bool Streaming { get; init; }

    public int AgentDepth { get; init; }

    /// <summary>The shape of the answer, for the steps that may give the final one.</summary>
    public OutputFormat? Output { get; init; }

    /// <summary>The tool exchanges and steering messages so far, which a retry or a failure must not forget.</summary>
    public List<Message> Trail { get; init; } = [];

    public ActMark Acted { get; init; } = new(null);

    /// <summary>The histories around a scope that has its own. Its calls may join them, so their ids are taken.</summary>
    public IEnumerable<Message> Surroundings { get; init; } = [];

    /// <summary>What an agent is told and may use. A sub-agent or a handoff starts afresh.</summary>
    public AgentSetup Agent { get; init; } = AgentSetup.Default;

    /// <summary>The approval rules and call limits of all enclosing scopes. Nothing inside can shed them.</summary>
    public ScopeRules? Rules { get; init; }

    public Approver? Approver { get; init; }

    public IReadOnlyList<ModelMiddleware> ModelMiddleware { get; init; } = [];

    public IReadOnlyList<ToolMiddleware> ToolMiddleware { get; init; } = [];

    public bool IsHidden => Placement == Placement.Hidden;

    /// <summary>The journal, where this step's messages belong in it.</summary>
    public IRunJournal VisibleJournal => IsHidden ? NoJournal.Instance : Run.Journal;

    public ValueTask EmitAsync(RunEvent runEvent) => Sink?.Invoke(runEvent) ?? default;

    /// <summary>Whether a failure ends the run, whatever a step or a tool would make of it.</summary>
    public bool IsFatal(Exception failure) =>
        failure is ResumeException || Run.Journal.HasFailed || (failure is OperationCanceledException && Cancellation.IsCancellationRequested);

    /// <summary>For work whose messages and streamed text are not the user's to see.</summary>
    public RunContext Silenced() => this with { Placement = Placement.Hidden, Trail = [], Output = null, Streaming = false, Sink = Sink is null ? null : EmitSilentAsync };

    public ValueTask StoreHistoryAsync(Conversation conversation) =>
        Placement == Placement.Shared ? Run.Journal.SetHistoryAsync(conversation.History) : default;

    private ValueTask EmitSilentAsync(RunEvent runEvent)
    {
        runEvent.IsSilent = true;
        return EmitAsync(runEvent);
    }
}
