namespace TypedTools;

/// <summary>What the enclosing scopes give a step. Only the <c>For</c> methods can change it.</summary>
internal sealed partial record RunContext
{
    /// <summary>A context with no scope around it.</summary>
    public RunContext(RunState run, CancellationToken cancellationToken)
    {
        Progress = new WorkflowProgress(caller: null, run.HandoffsBeforePause);
        Run = run;
        Cancellation = cancellationToken;
    }

    public RunState Run { get; }

    public CancellationToken Cancellation { get; private init; }

    public WorkflowProgress Progress { get; private init; }

    public HistoryKind History { get; private init; }

    /// <summary>The tool exchanges and steering messages so far, which a retry or a failure must not forget.</summary>
    public List<Message> CompletedExchanges { get; private init; } = [];

    /// <summary>
    /// The histories around a scope that has its own. Its calls may join them, so their ids are taken.
    /// </summary>
    public IEnumerable<Message> EnclosingMessages { get; private init; } = [];

    /// <summary>Null when nobody listens.</summary>
    public EventSink? Sink { get; private init; }

    public bool IsStreaming { get; private init; }

    public int AgentDepth { get; private init; }

    /// <summary>The shape of the answer, for the steps that may give the final one.</summary>
    public OutputFormat? Output { get; private init; }

    /// <summary>What an agent is told and may use.</summary>
    public AgentSetup Agent { get; private init; } = AgentSetup.Default;

    /// <summary>The approval rules and call limits of all enclosing scopes. Nothing inside can shed them.</summary>
    public ScopeRules? Rules { get; private init; }

    public Interceptors Interceptors { get; private init; } = Interceptors.None;

    public bool IsHidden => History == HistoryKind.Hidden;

    /// <summary>The journal, where this step's messages belong in it.</summary>
    public IRunJournal VisibleJournal => IsHidden ? NoJournal.Instance : Run.Journal;

    public ValueTask EmitAsync(RunEvent runEvent) => Sink?.Invoke(runEvent) ?? default;

    /// <summary>Whether a failure ends the run, whatever a step or a tool would make of it.</summary>
    public bool IsFatal(Exception failure) =>
        failure is ResumeException
        || Run.Journal.HasFailed
        || (failure is OperationCanceledException && Cancellation.IsCancellationRequested);

    public ValueTask StoreHistoryAsync(Conversation conversation) =>
        History == HistoryKind.Shared ? Run.Journal.SetHistoryAsync(conversation.History) : default;

    private ValueTask EmitSilentAsync(RunEvent runEvent)
    {
        runEvent.IsSilent = true;
        return EmitAsync(runEvent);
    }
}
