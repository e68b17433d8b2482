namespace TypedTools;

/// <summary>How closely a model looks at an image, where the provider offers the choice.</summary>
public enum ImageDetail
{
    /// <summary>The provider decides.</summary>
    Auto,

    /// <summary>Fewer tokens.</summary>
    Low,

    /// <summary>Full resolution.</summary>
    High,
}
