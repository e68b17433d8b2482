using System.ComponentModel;

namespace TypedTools;

/// <summary>A type that declares tools and is not static. The generator implements this.</summary>
public interface IToolClass
{
    /// <summary>For generated code: makes the type's tools, to run on a target.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    static abstract ToolSet CreateTools(object? target);
}
