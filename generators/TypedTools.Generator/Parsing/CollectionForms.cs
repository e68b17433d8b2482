using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>How each kind of collection is made from what the runtime has read.</summary>
internal static class CollectionForms
{
    private const string Length = "{0}.Length";
    private const string Hashed = "ToolRuntime::HashedCollections";

    private static readonly CollectionForm AsRead = new("{0}");
    private static readonly CollectionForm List = new("{0}", Count: "{0}.Count", IsReadAsList: true);

    private static readonly CollectionForm ImmutableArray = new(
        Create: "global::System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray({0})",
        Count: Length,
        AsSpan: "{0}.AsSpan()");

    public static CollectionForm Array { get; } = new("{0}", Length);

    public static CollectionForm OfMemory(ITypeSymbol type) =>
        Constructed(type) with { Count = Length, AsSpan = "{0}.Span" };

    /// <summary>Returns null for an argument that cannot be made.</summary>
    public static CollectionForm? Of(ITypeSymbol type, ITypeSymbol item, bool isDictionary, TypeParser types)
    {
        CollectionForm? form = HashedForm(type, item, types) ?? PlatformForm(type);
        if (form is not null)
        {
            return form;
        }

        // A result is only enumerated.
        return types.IsInput ? OwnForm(type, item, isDictionary, types) : AsRead;
    }

    /// <summary>The runtime makes these, so that keys which collide cannot make the work quadratic.</summary>
    private static CollectionForm? HashedForm(ITypeSymbol type, ITypeSymbol item, TypeParser types)
    {
        string? create = (type.ContainingSymbol.FullName(), type.Name) switch
        {
            ("System.Collections.Generic", "HashSet" or "ISet" or "IReadOnlySet") => Set("HashSet"),
            ("System.Collections.Generic", "OrderedDictionary") => Dictionary("OrderedDictionary"),
            ("System.Collections.ObjectModel", "ReadOnlySet") => $"new {type.Code()}({Set("HashSet")})",
            ("System.Collections.Concurrent", "ConcurrentDictionary") => Dictionary("ConcurrentDictionary"),
            ("System.Collections.Frozen", "FrozenSet") => Set("FrozenSet"),
            ("System.Collections.Frozen", "FrozenDictionary") => Dictionary("FrozenDictionary"),
            ("System.Collections.Immutable", "ImmutableHashSet" or "IImmutableSet") => Set("ImmutableHashSet"),
            ("System.Collections.Immutable", "ImmutableDictionary" or "IImmutableDictionary") =>
                Dictionary("ImmutableDictionary"),
            _ => null,
        };
        return create is null ? null : new CollectionForm(create);

        static string Dictionary(string kind) => $"{Hashed}.To{kind}({{0}})";

        string Set(string kind) => EqualityParts.LambdaFor(item, types) is { } partsOf
            ? $"{Hashed}.To{kind}({{0}}, {partsOf})"
            : $"{Hashed}.To{kind}({{0}})";
    }

    private static CollectionForm? PlatformForm(ITypeSymbol type) => type.ContainingSymbol.FullName() switch
    {
        "System.Collections.Generic" => GenericForm(type),
        "System.Collections.ObjectModel" => ObjectModelForm(type),
        "System.Collections.Concurrent" when type.Name.StartsWith("Concurrent", StringComparison.Ordinal) =>
            Constructed(type),
        "System.Collections.Immutable" => ImmutableForm(type),
        _ => null,
    };

    private static CollectionForm? GenericForm(ITypeSymbol type) => type.Name switch
    {
        "List" or "IList" or "ICollection" => List,
        "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection" => AsRead,
        "Dictionary" or "IDictionary" or "IReadOnlyDictionary" => AsRead,
        "Queue" or "Stack" or "LinkedList" => Constructed(type),
        "SortedSet" or "SortedDictionary" or "SortedList" => Constructed(type),
        _ => null,
    };

    private static CollectionForm? ObjectModelForm(ITypeSymbol type) => type.Name switch
    {
        "Collection" or "ReadOnlyCollection" or "ObservableCollection" or "ReadOnlyDictionary" =>
            Constructed(type) with { IsReadAsList = true },
        _ => null,
    };

    private static CollectionForm ImmutableForm(ITypeSymbol type)
    {
        if (type.Name == "ImmutableArray")
        {
            return ImmutableArray;
        }

        string factory = type.TypeKind == TypeKind.Interface ? type.Name.Substring(1) : type.Name;
        return new CollectionForm($"global::System.Collections.Immutable.{factory}.CreateRange({{0}})");
    }

    private static CollectionForm Constructed(ITypeSymbol type) => new($"new {type.Code()}({{0}})");

    private static CollectionForm? OwnForm(ITypeSymbol type, ITypeSymbol item, bool isDictionary, TypeParser types)
    {
        bool canFill = type is INamedTypeSymbol { IsAbstract: false, IsReferenceType: true } named
            && type.Implementation("ICollection`1") is not null
            && types.CanCreate(named);
        if (!canFill)
        {
            return null;
        }

        return isDictionary
            ? new CollectionForm($"{Hashed}.Fill(new {type.Code()}(), {{0}})")
            : new CollectionForm($"ToolRuntime::JsonInput.Fill<{type.Code()}, {item.Code()}>(new(), {{0}})");
    }
}
