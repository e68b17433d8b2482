namespace TypedTools;

/// <summary>Where a provider is and how to sign in to it.</summary>
// Not a record, whose ToString would print the key.
public sealed class ProviderOptions
{
    /// <summary>The key. Null reads <c>&lt;PROVIDER&gt;_API_KEY</c>, and an empty text sends none.</summary>
    public string? ApiKey { get; init; }

    /// <summary>
    /// The address, such as <c>https://api.together.xyz/v1</c>.
    /// Null reads <c>&lt;PROVIDER&gt;_BASE_URL</c>, then takes the provider's own.
    /// </summary>
    public Uri? BaseUrl { get; init; }

    /// <summary>The protocol. Null takes the provider's own, and Chat Completions for a new host.</summary>
    public WireFormat? Wire { get; init; }

    /// <summary>Headers for every request to this provider.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }
}
