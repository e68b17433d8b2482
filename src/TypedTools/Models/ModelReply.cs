namespace TypedTools;

/// <summary>A model's whole reply.</summary>
public sealed record ModelReply
{
    /// <summary>The assistant message. A refusal's words are its text.</summary>
    public required Message Message { get; init; }

    /// <summary>Why the model stopped.</summary>
    public FinishReason FinishReason { get; init; }

    /// <summary>The provider's own word for why it stopped.</summary>
    public string? ProviderFinishReason { get; init; }

    /// <summary>What it cost.</summary>
    public Usage Usage { get; init; }

    /// <summary>The provider's id for the reply.</summary>
    public string? Id { get; init; }

    /// <summary>The model that answered, as the provider names it.</summary>
    public string? Model { get; init; }
}
