namespace TypedTools;

/// <summary>The protocol that a provider speaks. Later versions may add more.</summary>
public enum WireFormat
{
    /// <summary>OpenAI Chat Completions, which most compatible hosts speak.</summary>
    ChatCompletions,

    /// <summary>OpenAI Responses.</summary>
    Responses,

    /// <summary>Anthropic Messages.</summary>
    Anthropic,

    /// <summary>Gemini's generateContent.</summary>
    Gemini,

    /// <summary>Ollama's native chat.</summary>
    Ollama,
}
