namespace TypedTools;

/// <summary>Changes how a model sees a tool's parameter.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ToolParameterAttribute : Attribute
{
    /// <summary>Its key in the arguments. The default is its name in C#.</summary>
    public string? Name { get; set; }
}
