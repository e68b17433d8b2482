namespace TypedTools;

/// <summary>What to mark for a provider's prompt cache. Providers that cache by themselves ignore it.</summary>
public sealed record PromptCache
{
    /// <summary>Marks the instructions.</summary>
    public bool Instructions { get; init; }

    /// <summary>Marks the tool definitions.</summary>
    public bool Tools { get; init; }

    /// <summary>Marks this many messages from the start; more than there are marks them all.</summary>
    public int Messages { get; init; }
}
