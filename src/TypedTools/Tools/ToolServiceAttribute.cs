namespace TypedTools;

/// <summary>
/// Takes a tool's parameter from <see cref="ToolContext.Services"/> and keeps it out of the schema.
/// The service may be absent only if the parameter is nullable or has a default.
/// </summary>
/// <remarks>For a keyed service, use <c>[FromKeyedServices]</c>.</remarks>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ToolServiceAttribute : Attribute;
