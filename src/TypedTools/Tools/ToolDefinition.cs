namespace TypedTools;

/// <summary>
/// What a model is told about a tool. Copies and instances of one tool share it, and with it the providers' forms.
/// </summary>
internal sealed class ToolDefinition(string name, string description, ReadOnlyMemory<byte> schema, bool strict)
{
    public string Name { get; } = name;

    public string Description { get; } = description;

    public ReadOnlyMemory<byte> Schema { get; } = schema;

    public bool Strict { get; } = strict;

    public DerivedForms Forms => LazyInitializer.EnsureInitialized(ref field, static () => new DerivedForms());
}
