namespace TypedTools;

/// <summary>Plain text.</summary>
/// <param name="text">The text.</param>
public sealed class TextPart(string text) : ContentPart
{
    /// <summary>The text.</summary>
    public string Text { get; } = text ?? throw new ArgumentNullException(nameof(text));

    /// <inheritdoc/>
    public override string ToString() => Text;
}
