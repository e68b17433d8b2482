using static TypedTools.Providers.HostTraits;

namespace TypedTools.Providers;

/// <summary>The providers that have a prefix from the start.</summary>
internal static class Hosts
{
    public static Host OpenAI { get; } = new("openai", WireFormat.Responses, "https://api.openai.com/v1", AllMedia | HostTraits.OpenAI | SearchOptions);

    public static Host[] All { get; } =
    [
        OpenAI,
        new("anthropic", WireFormat.Anthropic, "https://api.anthropic.com", AllMedia),
        new("google", WireFormat.Gemini, "https://generativelanguage.googleapis.com", AllMedia) { OtherKeyVariable = "GEMINI_API_KEY" },
        new("xai", WireFormat.ChatCompletions, "https://api.x.ai/v1", Images | ToolsOnResponses | SchemaWithTools),
        new("ollama", WireFormat.Ollama, "http://localhost:11434", Images | NeedsNoKey),
        new("groq", WireFormat.ChatCompletions, "https://api.groq.com/openai/v1", Images | TextFiles | DropsReasoning | JsonModeOnly) { Thinking = ThinkingStyle.Groq },
        new("deepseek", WireFormat.ChatCompletions, "https://api.deepseek.com", TextFiles | ReasoningWithCalls | JsonModeOnly | UserLast) { Thinking = ThinkingStyle.Switch },
        new("mistral", WireFormat.ChatCompletions, "https://api.mistral.ai/v1", Images | TextFiles | UsageUnasked | ShortIds | AssistantAfterTool | UserLast) { Thinking = ThinkingStyle.Mistral },
        new("openrouter", WireFormat.ChatCompletions, "https://openrouter.ai/api/v1", AllMedia | SearchOptions | CacheMarkers | UserLast) { Thinking = ThinkingStyle.Nested },
        new("fireworks", WireFormat.ChatCompletions, "https://api.fireworks.ai/inference/v1", Images | TextFiles),
        new("azure", WireFormat.ChatCompletions, null, AllMedia | HostTraits.OpenAI | ToolsOnResponses) { KeyHeader = "api-key", DefaultPath = "/openai/v1" },
    ];

    /// <summary>A host that we know nothing about, and so refuse nothing for.</summary>
    public static Host Compatible(string name) => new(name, WireFormat.ChatCompletions, null, AllMedia | SearchOptions | NeedsNoKey);

    public static Host Named(string prefix) => prefix is Provider.OpenAIChat or Provider.OpenAIResponses
        ? OpenAI
        : Array.Find(All, host => host.Name.Equals(prefix, StringComparison.OrdinalIgnoreCase)) ?? Compatible(prefix);
}
