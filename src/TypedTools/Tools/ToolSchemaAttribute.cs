using System.Diagnostics.CodeAnalysis;

namespace TypedTools;

/// <summary>
/// States the JSON Schema of a value that has a <c>[JsonConverter]</c>, or that is free-form JSON. It is shown to the
/// model, and not enforced.
/// </summary>
/// <param name="json">A JSON Schema object.</param>
[AttributeUsage(
    AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Enum
        | AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter,
    Inherited = false)]
public sealed class ToolSchemaAttribute([StringSyntax(StringSyntaxAttribute.Json)] string json) : Attribute
{
    /// <summary>The schema.</summary>
    public string Json { get; } = json;
}
