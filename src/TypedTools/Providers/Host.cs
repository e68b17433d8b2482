namespace TypedTools.Providers;

/// <summary>What is known about one provider's service.</summary>
internal sealed class Host(string name, WireFormat wire, string? baseUrl)
{
    public string Name { get; } = name;

    public WireFormat Wire { get; } = wire;

    public string? BaseUrl { get; } = baseUrl;

    public required HostTraits Traits { get; init; }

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

    public bool HasName(string other) => Name.Equals(other, StringComparison.OrdinalIgnoreCase);

    private string Variable(string suffix) => Name.ToUpperInvariant().Replace('-', '_').Replace('.', '_') + suffix;
}
