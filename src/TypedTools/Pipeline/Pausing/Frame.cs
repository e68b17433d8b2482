namespace TypedTools;

/// <summary>Where one step stood when the run paused. Each kind of step uses the members that it needs.</summary>
internal sealed record Frame
{
    /// <summary>The place of the step inside this one.</summary>
    public Frame? Inner { get; init; }

    /// <summary>The shape of the workflow that begins here: the run's, a sub-agent's or a handoff's.</summary>
    public string? Shape { get; init; }

    /// <summary>The child, branch, pass, attempt or round.</summary>
    public int Position { get; init; }

    /// <summary>
    /// A history that the conversation does not show: a scope's own, or the one that a retry starts from.
    /// </summary>
    public Message[]? History { get; init; }

    /// <summary>How much of the conversation's history was there before a scope with a history of its own.</summary>
    public int ParentLength { get; init; }

    /// <summary>How the step before such a scope ended.</summary>
    public StopReason? ParentStopReason { get; init; }

    /// <summary>The handoff that a model step took.</summary>
    public string? Handoff { get; init; }

    public int Corrections { get; init; }

    public bool ChoiceMet { get; init; }

    /// <summary>One entry for each call of the open round.</summary>
    public IReadOnlyList<CallProgress> Calls { get; init; } = [];

    public Frame RequiredInner => Inner ?? throw ResumeException.Damaged();

    /// <summary>Refuses to go on in a workflow other than the one that paused here.</summary>
    public void CheckShape(string current)
    {
        if (Shape != current)
        {
            throw new ResumeException(
                $"The run paused in a workflow of the shape {Shape}, and this one is {current}. "
                + "Resume it with the workflow that paused.");
        }
    }
}
