namespace TypedTools;

/// <summary>How hard a model thinks. Each provider gets its nearest setting.</summary>
public enum ThinkingLevel
{
    /// <summary>No thinking, or the least that the model allows.</summary>
    Off,

    /// <summary>A little.</summary>
    Low,

    /// <summary>A moderate amount.</summary>
    Medium,

    /// <summary>A lot.</summary>
    High,
}
