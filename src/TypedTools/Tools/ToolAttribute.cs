namespace TypedTools;

/// <summary>
/// Makes a method of a partial type a tool. The type gains a property named after the method, such as
/// <c>SearchTool</c> for <c>SearchAsync</c>, and <c>Tools</c>, the set of them all.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ToolAttribute : Attribute
{
    /// <summary>
    /// The name that the model calls it by. The default is the method's name in snake_case, without <c>Async</c>.
    /// </summary>
    public string? Name { get; set; }

    /// <summary>Whether every call needs approval.</summary>
    public bool RequiresApproval { get; set; }

    /// <summary>Whether providers are asked to hold the model to the schema.</summary>
    public bool Strict { get; set; }

    /// <summary>Whether it changes nothing. Unless this is set, the tool does not say.</summary>
    public bool ReadOnly { get; set; }

    /// <summary>Whether it may delete or overwrite. Unless this is set, the tool does not say.</summary>
    public bool Destructive { get; set; }

    /// <summary>
    /// Whether running it twice with the same arguments is the same as running it once. Unless this is set, the tool
    /// does not say.
    /// </summary>
    public bool Idempotent { get; set; }

    /// <summary>How long a run lets a call take. Unless this is set, there is no limit.</summary>
    public double TimeoutSeconds { get; set; }

    /// <summary>Whether the model sees it only after looking it up.</summary>
    public bool Lazy { get; set; }
}
