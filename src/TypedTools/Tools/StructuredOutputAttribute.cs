namespace TypedTools;

/// <summary>
/// Lets a model answer with this partial type, by implementing <see cref="IStructuredOutput{TSelf}"/> for it.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class StructuredOutputAttribute : Attribute;
