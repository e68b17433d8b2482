namespace TypedTools;

/// <summary>The settings that a model step takes from its scopes.</summary>
internal sealed record AgentSetup
{
    public static AgentSetup Default { get; } = new();

    public string? Instructions { get; init; }

    public Func<Conversation, string?>? InstructionsFrom { get; init; }

    public ToolTable Tools { get; init; } = ToolTable.Empty;

    public ModelSettings Settings { get; init; } = ModelSettings.Default;

    public bool Parallel { get; init; }

    public int MaxParallel { get; init; } = 16;

    public int ToolRetries { get; init; }

    public int MaxRounds { get; init; } = 20;

    public TimeSpan? ToolTimeout { get; init; }

    public AgentSetup Enter(ScopeOptions scope, ToolTable tools)
    {
        bool setsInstructions = scope.Instructions is not null || scope.InstructionsFrom is not null;
        bool keepsInstructions = scope.InheritsConversation && !setsInstructions;
        return new AgentSetup
        {
            Instructions = keepsInstructions ? Instructions : scope.Instructions,
            InstructionsFrom = keepsInstructions ? InstructionsFrom : scope.InstructionsFrom,
            Tools = scope.InheritsTools ? tools.Inside(Tools) : tools,
            Settings = scope.Settings?.Over(Settings) ?? Settings,
            Parallel = scope.Parallel ?? Parallel,
            MaxParallel = scope.MaxParallel ?? MaxParallel,
            ToolRetries = scope.ToolRetries ?? ToolRetries,
            MaxRounds = scope.MaxRounds ?? MaxRounds,
            ToolTimeout = scope.ToolTimeout ?? ToolTimeout,
        };
    }
}
