namespace TypedTools.Providers;

/// <summary>How a Chat Completions host is told how hard to think.</summary>
internal enum ThinkingStyle
{
    /// <summary><c>reasoning_effort</c> with any level.</summary>
    Effort,

    /// <summary><c>reasoning_effort</c>, which few of Mistral's models take.</summary>
    Mistral,

    /// <summary><c>reasoning_effort</c>, which few of Groq's models take.</summary>
    Groq,

    /// <summary><c>reasoning: { effort }</c>.</summary>
    Nested,

    /// <summary><c>thinking: { type }</c>, which must be off for a forced call.</summary>
    Switch,
}
