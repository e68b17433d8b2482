namespace TypedTools;

/// <summary>How far one call has come, as a pause stores it.</summary>
internal sealed record CallProgress
{
    public static CallProgress None { get; } = new();

    public bool Approved { get; init; }

    public bool Rejected { get; init; }

    public PendingCall? Pending { get; init; }

    /// <summary>The paused conversation of the sub-agent that the call started.</summary>
    public Conversation? Agent { get; init; }

    /// <summary>What the call waits on, itself or inside its sub-agent.</summary>
    public IReadOnlyList<PendingCall> AllPending
    {
        get
        {
            if (Pending is not null)
            {
                return [Pending];
            }

            return Agent?.Pending ?? [];
        }
    }
}
