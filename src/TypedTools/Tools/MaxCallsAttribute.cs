namespace TypedTools;

/// <summary>Limits how often one run may call a tool.</summary>
/// <param name="count">The limit, at least 1.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class MaxCallsAttribute(int count) : Attribute
{
    /// <summary>The limit.</summary>
    public int Count { get; } = count;
}
