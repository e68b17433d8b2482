namespace TypedTools;

// Each way of running one step inside another, with what it resets. Whatever a method does not name is kept, so
// approval rules, call limits and middleware reach everything inside.
internal sealed partial record RunContext
{
    public static RunContext ForRun(RunState run, EventSink? stream, CancellationToken cancellationToken)
    {
        RunOptions options = run.Options;
        return new RunContext(run, cancellationToken)
        {
            Sink = run.Observe(options.OnEvent, stream),
            IsStreaming = stream is not null,
            Output = options.Output,
            Interceptors = Interceptors.None.Add(options.ModelMiddleware, options.ToolMiddleware, options.OnEvent),
        };
    }

    /// <summary>A scope adds to what is there, and resets nothing.</summary>
    public RunContext ForScope(ScopeOptions scope, ToolTable tools) => this with
    {
        Agent = Agent.Enter(scope, tools),
        Rules = new ScopeRules(scope, tools, Rules),
        Sink = Run.Observe(Interceptors.IfNew(scope.OnEvent), Sink),
        Interceptors = Interceptors.Add(scope.ModelMiddleware, scope.ToolMiddleware, scope.OnEvent),
    };

    /// <summary>A scope without the conversation has its own history, which later joins its parent's.</summary>
    public RunContext ForSeparateScope(ScopeOptions scope, ToolTable tools, Message[] parent) =>
        ForScope(scope, tools) with
        {
            History = IsHidden ? HistoryKind.Hidden : HistoryKind.Separate,
            EnclosingMessages = EnclosingMessages.Concat(parent),
        };

    /// <summary>A silent scope is a scope that the user does not see.</summary>
    public RunContext ForSilentScope(ScopeOptions scope, ToolTable tools) => Silenced().ForScope(scope, tools);

    /// <summary>A handoff's target takes the conversation over, with instructions and tools of its own.</summary>
    public RunContext ForHandoff() => this with
    {
        Agent = AgentSetup.Default,
        Interceptors = Interceptors.ForAnotherWorkflow(),
    };

    /// <summary>A sub-agent has its own conversation, instructions and tools, and reports through its call.</summary>
    public RunContext ForAgent(Conversation start, EventSink callEvents, CancellationToken token) => Silenced() with
    {
        Cancellation = token,
        Progress = new WorkflowProgress(caller: Progress, start.HandoffPath),
        Agent = AgentSetup.Default,
        AgentDepth = AgentDepth + 1,
        Sink = Sink is null ? null : callEvents,
        IsStreaming = IsStreaming,
        Interceptors = Interceptors.ForAgent(),
    };

    /// <summary>A step that a lambda runs has its own conversation, and keeps the instructions and tools.</summary>
    public RunContext ForLambda() => Silenced() with
    {
        Progress = new WorkflowProgress(caller: Progress, handoffs: []) { HandoffsAround = Progress.HandoffCount },
        Interceptors = Interceptors.ForAnotherWorkflow(),
    };

    /// <summary>A step before the final answer is free of the typed output.</summary>
    public RunContext ForDraft() => Output is null ? this : this with { Output = null };

    /// <summary>Keeps messages out of the history, and text out of the stream.</summary>
    private RunContext Silenced() => this with
    {
        History = HistoryKind.Hidden,
        CompletedExchanges = [],
        Output = null,
        IsStreaming = false,
        Sink = Sink is null ? null : EmitSilentAsync,
    };
}
