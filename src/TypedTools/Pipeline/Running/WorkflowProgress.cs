namespace TypedTools;

/// <summary>What one workflow has done so far: the run's own, a sub-agent's, or one that a lambda runs.</summary>
internal sealed class WorkflowProgress(WorkflowProgress? caller, IReadOnlyList<string> handoffs)
{
    /// <summary>
    /// Whether it has decided, started or finished a call. Until then, one that was resumed and fails is still paused
    /// as it was.
    /// </summary>
    public bool HasActed { get; private set; }

    /// <summary>The handoffs taken. They are kept here, since a retry goes back to an earlier conversation.</summary>
    public IReadOnlyList<string> Handoffs { get; private set; } = handoffs;

    /// <summary>
    /// The handoffs that led to a lambda's step. Without them, desks could go round through it forever.
    /// </summary>
    public int HandoffsAround { get; init; }

    public int HandoffCount => HandoffsAround + Handoffs.Count;

    public void AddHandoff(string name) => Handoffs = [.. Handoffs, name];

    public void MarkActed()
    {
        HasActed = true;
        caller?.MarkActed();
    }
}
