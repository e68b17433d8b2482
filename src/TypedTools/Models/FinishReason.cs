namespace TypedTools;

/// <summary>Why a model ended one reply.</summary>
public enum FinishReason
{
    /// <summary>It finished its answer.</summary>
    Stop,

    /// <summary>It wants tools to run.</summary>
    ToolCalls,

    /// <summary>It was cut off by a token limit.</summary>
    MaxTokens,

    /// <summary>It declined.</summary>
    Refusal,

    /// <summary>The provider's filter stopped it.</summary>
    ContentFilter,

    /// <summary>The provider paused a long turn, and goes on when the reply is sent back.</summary>
    Continue,

    /// <summary>Another reason, which <see cref="ModelReply.ProviderFinishReason"/> names.</summary>
    Other,
}
