namespace TypedTools.Providers;

/// <summary>A schema as one provider takes it.</summary>
internal sealed class SchemaForm(byte[] json)
{
    public byte[] Json { get; } = json;

    /// <summary>Whether the provider can hold a model to it.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether the original is not an object, and so became the property <c>value</c> of one.</summary>
    public bool IsWrapped { get; init; }

    /// <summary>Whether an optional property became a required one that may be null.</summary>
    public bool AddsNulls { get; init; }

    /// <summary>How many properties are optional, which Anthropic limits.</summary>
    public int Optionals { get; init; }

    /// <summary>How many schemas are unions, which Anthropic limits.</summary>
    public int Unions { get; init; }
}
