namespace TypedTools.Providers;

/// <summary>What is known about one provider's service.</summary>
internal sealed class Host(string name, WireFormat wire, string? baseUrl, HostTraits traits)
{
    public string Name { get; } = name;

    public WireFormat Wire { get; } = wire;

    public string? BaseUrl { get; } = baseUrl;

    public HostTraits Traits { get; } = traits;

    public ThinkingStyle Thinking { get; init; }

    /// <summary>The header for the key, where it is not the wire's usual one.</summary>
    public string? KeyHeader { get; init; }

    /// <summary>A second variable that the provider's own tools read the key from.</summary>
    public string? OtherKeyVariable { get; init; }

    /// <summary>The path for a base URL that has none.</summary>
    public string DefaultPath { get; init; } = "";

    public string KeyVariable => field ??= Variable("_API_KEY");

    public string BaseUrlVariable => field ??= Variable("_BASE_URL");

    public bool Has(HostTraits trait) => (Traits & trait) != 0;

    private string Variable(string suffix) => Name.ToUpperInvariant().Replace('-', '_').Replace('.', '_') + suffix;
}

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
