namespace TypedTools;

/// <summary>
/// A model's thinking. It goes back only to the provider named in <see cref="ContentPart.ProviderData"/>.
/// </summary>
/// <param name="text">The readable thinking; empty when the provider encrypts it.</param>
public sealed class ReasoningPart(string text) : ContentPart
{
    /// <summary>The readable thinking; empty when the provider encrypts it.</summary>
    public string Text { get; } = text ?? throw new ArgumentNullException(nameof(text));
}
