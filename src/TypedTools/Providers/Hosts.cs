using static TypedTools.Providers.HostTraits;

namespace TypedTools.Providers;

/// <summary>The providers that have a prefix from the start.</summary>
internal static class Hosts
{
    public static Host OpenAI { get; } = new("openai", WireFormat.Responses, "https://api.openai.com/v1")
    {
        Traits = AllMedia | HostTraits.OpenAI | SearchOptions,
    };

    public static Host[] All { get; } =
    [
        OpenAI,
        new Host("anthropic", WireFormat.Anthropic, "https://api.anthropic.com")
        {
            Traits = AllMedia,
        },
        new Host("google", WireFormat.Gemini, "https://generativelanguage.googleapis.com")
        {
            Traits = AllMedia,
            OtherKeyVariable = "GEMINI_API_KEY",
        },
        new Host("xai", WireFormat.ChatCompletions, "https://api.x.ai/v1")
        {
            Traits = Images | ToolsOnResponses | SchemaWithTools,
        },
        new Host("ollama", WireFormat.Ollama, "http://localhost:11434")
        {
            Traits = Images | NeedsNoKey,
        },
        new Host("groq", WireFormat.ChatCompletions, "https://api.groq.com/openai/v1")
        {
            Traits = Images | TextFiles | DropsReasoning | JsonModeOnly,
            Thinking = ThinkingStyle.Groq,
        },
        new Host("deepseek", WireFormat.ChatCompletions, "https://api.deepseek.com")
        {
            Traits = TextFiles | ReasoningWithCalls | JsonModeOnly | UserLast,
            Thinking = ThinkingStyle.Switch,
        },
        new Host("mistral", WireFormat.ChatCompletions, "https://api.mistral.ai/v1")
        {
            Traits = Images | TextFiles | UsageUnasked | ShortIds | AssistantAfterTool | UserLast,
            Thinking = ThinkingStyle.Mistral,
        },
        new Host("openrouter", WireFormat.ChatCompletions, "https://openrouter.ai/api/v1")
        {
            Traits = AllMedia | SearchOptions | CacheMarkers | UserLast,
            Thinking = ThinkingStyle.Nested,
        },
        new Host("fireworks", WireFormat.ChatCompletions, "https://api.fireworks.ai/inference/v1")
        {
            Traits = Images | TextFiles,
        },
        new Host("azure", WireFormat.ChatCompletions, baseUrl: null)
        {
            Traits = AllMedia | HostTraits.OpenAI | ToolsOnResponses,
            KeyHeader = "api-key",
            DefaultPath = "/openai/v1",
        },
    ];

    /// <summary>A host that we know nothing about, and so refuse nothing for.</summary>
    public static Host Compatible(string name) => new(name, WireFormat.ChatCompletions, baseUrl: null)
    {
        Traits = AllMedia | SearchOptions | NeedsNoKey,
    };

    public static Host Named(string prefix)
    {
        if (prefix is Provider.OpenAIChat or Provider.OpenAIResponses)
        {
            return OpenAI;
        }

        return Array.Find(All, host => host.HasName(prefix)) ?? Compatible(prefix);
    }
}
