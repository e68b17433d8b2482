namespace TypedTools;

/// <summary>Stands in for the instance of a tool class until a call resolves it.</summary>
internal sealed class ServiceTarget(Type type)
{
    public Type Type { get; } = type;
}
