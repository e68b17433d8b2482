namespace TypedTools;

/// <summary>Why a run ended. Later versions may add reasons.</summary>
public enum StopReason
{
    /// <summary>The conversation is not the result of a run.</summary>
    None,

    /// <summary>It finished.</summary>
    Completed,

    /// <summary>It waits for the decisions in <see cref="Conversation.Pending"/>.</summary>
    Paused,

    /// <summary>A token limit cut the reply off.</summary>
    MaxTokens,

    /// <summary>The model declined.</summary>
    Refusal,

    /// <summary>The provider's filter stopped the reply.</summary>
    ContentFilter,

    /// <summary>The model had not answered after <see cref="ScopeOptions.MaxRounds"/> requests.</summary>
    MaxRounds,

    /// <summary>
    /// <see cref="ScopeOptions.Until"/> did not hold after <see cref="ScopeOptions.MaxRepeats"/> passes.
    /// </summary>
    MaxRepeats,

    /// <summary>The answer still did not fit <see cref="RunOptions.Output"/> after every correction.</summary>
    InvalidOutput,

    /// <summary>The provider ended the reply for a reason of its own.</summary>
    Other,
}
