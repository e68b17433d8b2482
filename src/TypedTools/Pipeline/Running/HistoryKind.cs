namespace TypedTools;

/// <summary>How the history that a step works on relates to the run's.</summary>
internal enum HistoryKind
{
    /// <summary>It is the run's history.</summary>
    Shared,

    /// <summary>It is a separate history whose new messages join the run's.</summary>
    Separate,

    /// <summary>It stays out of the run's history.</summary>
    Hidden,
}
