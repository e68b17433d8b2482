namespace TypedTools;

/// <summary>JSON that belongs to one provider: kept, stored, and sent back to that provider alone.</summary>
public sealed class ProviderData
{
    /// <summary>Keeps one JSON value for a provider.</summary>
    /// <exception cref="ArgumentException"><paramref name="json"/> is not one valid JSON value.</exception>
    public ProviderData(string provider, ReadOnlyMemory<byte> json)
    {
        ArgumentException.ThrowIfNullOrEmpty(provider);
        if (!JsonSyntax.IsValue(json.Span))
        {
            throw new ArgumentException("Provider data must be one valid JSON value.", nameof(json));
        }

        Provider = provider;
        Json = json;
    }

    /// <summary>Who made it. An adapter compares this with its own name.</summary>
    public string Provider { get; }

    /// <summary>One UTF-8 JSON value, in a shape that the adapter chooses.</summary>
    public ReadOnlyMemory<byte> Json { get; }
}
