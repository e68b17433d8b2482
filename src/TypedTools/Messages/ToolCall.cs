namespace TypedTools;

/// <summary>A model's request to run a tool.</summary>
/// <param name="id">What the result is matched by.</param>
/// <param name="name">The tool's name.</param>
/// <param name="arguments">The arguments as UTF-8 JSON.</param>
public sealed class ToolCall(string id, string name, ReadOnlyMemory<byte> arguments) : ContentPart
{
    private bool _isKnownObject;

    /// <summary>What the result is matched by. A run makes it unique in its conversation.</summary>
    public string Id { get; } = id ?? throw new ArgumentNullException(nameof(id));

    /// <summary>The tool's name.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>
    /// The arguments as UTF-8.
    /// In a model's reply they are as sent, valid or not; in a run's history they are a JSON object.
    /// </summary>
    public ReadOnlyMemory<byte> Arguments { get; } = arguments;

    /// <summary>Remembered, because every request asks it of every call in the history.</summary>
    internal bool HasObjectArguments
    {
        get
        {
            if (!_isKnownObject)
            {
                _isKnownObject = JsonSyntax.IsObject(Arguments.Span);
            }

            return _isKnownObject;
        }
    }

    internal ToolCall With(string newId, ReadOnlyMemory<byte> newArguments)
    {
        if (newId == Id && newArguments.Equals(Arguments))
        {
            return this;
        }

        return new ToolCall(newId, Name, newArguments) { ProviderData = ProviderData };
    }
}
