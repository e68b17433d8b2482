namespace TypedTools.Generator.Model;

/// <summary>One use of a type. <paramref name="Name"/> is its full name in C#.</summary>
internal abstract record TypeModel(string Name)
{
    public TypeModel NonNull => this is NullableType nullable ? nullable.Inner : this;
}

internal sealed record NullableType(TypeModel Inner, bool IsValueType)
    : TypeModel(IsValueType ? Inner.Name + "?" : Inner.Name);

/// <summary>A type that the runtime reads and writes in one call.</summary>
internal sealed record ScalarType(string Name, Scalar Scalar) : TypeModel(Name);

internal sealed record ListType(string Name, TypeModel Item, CollectionForm Form) : TypeModel(Name);

internal sealed record DictionaryType(string Name, TypeModel Key, TypeModel Value, CollectionForm Form)
    : TypeModel(Name);

/// <summary>
/// A type whose <see cref="Definition"/> stands once in the <see cref="TypeTable"/>, so that it may be recursive.
/// </summary>
internal sealed record DefinedType(string Name, string Id) : TypeModel(Name);

/// <summary>How a collection is handled, as C# in which <c>{0}</c> is the operand.</summary>
/// <param name="Create">Makes it from the array, list or dictionary that was read.</param>
/// <param name="Count">Counts its items.</param>
/// <param name="AsSpan">Views it as a span, if it is not to be enumerated.</param>
/// <param name="IsReadAsList">Whether <paramref name="Create"/> takes a list, and not an array.</param>
internal sealed record CollectionForm(
    string Create,
    string Count = "global::System.Linq.Enumerable.Count({0})",
    string? AsSpan = null,
    bool IsReadAsList = false);

/// <summary>The types of one direction of one tool, and the ids of the warnings for using them.</summary>
internal sealed record TypeTable(
    TypeModel Root,
    bool IsInput,
    EquatableArray<Definition> Definitions,
    EquatableArray<string> Warnings);
