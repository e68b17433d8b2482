namespace TypedTools;

/// <summary>What a <see cref="Media"/> part holds.</summary>
public enum MediaKind
{
    /// <summary>A picture.</summary>
    Image,

    /// <summary>A PDF, a text file or another document.</summary>
    Document,

    /// <summary>Sound.</summary>
    Audio,
}
