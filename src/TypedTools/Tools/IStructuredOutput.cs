namespace TypedTools;

/// <summary>
/// A type that a model can answer with. The generator implements this for a type marked <c>[StructuredOutput]</c>.
/// </summary>
/// <typeparam name="TSelf">The type itself.</typeparam>
public interface IStructuredOutput<TSelf>
    where TSelf : IStructuredOutput<TSelf>
{
    /// <summary>The type's schema and reader.</summary>
    static abstract OutputFormat<TSelf> OutputFormat { get; }
}
