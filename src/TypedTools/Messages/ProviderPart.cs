namespace TypedTools;

/// <summary>
/// A block that only its provider understands, such as a web search it ran. Other providers never see it.
/// </summary>
public sealed class ProviderPart : ContentPart
{
    /// <summary>Keeps a block as its provider sent it.</summary>
    public ProviderPart(ProviderData data) => ProviderData = data ?? throw new ArgumentNullException(nameof(data));
}
