namespace TypedTools;

/// <summary>One immutable piece of a message. Later versions may add kinds.</summary>
public abstract class ContentPart
{
    private protected ContentPart()
    {
    }

    /// <summary>What the provider that made this part needs back with it, such as a signature.</summary>
    public ProviderData? ProviderData { get; init; }

    /// <summary>Makes a text part.</summary>
    public static implicit operator ContentPart(string text) => new TextPart(text);

    internal static string JoinText(IReadOnlyList<ContentPart> parts, string separator = "")
    {
        if (parts is [TextPart only])
        {
            return only.Text;
        }

        return string.Join(separator, parts.OfType<TextPart>().Select(part => part.Text));
    }
}
