using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class CollectionParser
{
    private const string Length = "{0}.Length";

    /// <summary>Returns null for a type that is not a collection.</summary>
    public static TypeModel? Parse(ITypeSymbol type, Site site, TypeParser types)
    {
        if (type is IArrayTypeSymbol array)
        {
            return new ListType(type.Code(), types.Parse(array.ElementType, site.IntoItems()), new("{0}", Length));
        }

        if (type.Is("System", "Memory`1") || type.Is("System", "ReadOnlyMemory`1"))
        {
            ITypeSymbol element = ((INamedTypeSymbol)type).TypeArguments[0];
            return element.SpecialType == SpecialType.System_Byte
                ? new ScalarType(type.Code(), Scalar.Bytes with { Write = "WriteMemory" })
                : new ListType(type.Code(), types.Parse(element, site.IntoItems()), new($"new {type.Code()}({{0}})", Length, "{0}.Span"));
        }

        if (type.Implementation("IEnumerable`1")?.TypeArguments[0] is not { } item)
        {
            return null;
        }

        types.NoteUse(type);
        CollectionForm? form = PlatformForm(type) ?? (types.IsInput ? OwnForm(type, item, types) : new("{0}"));
        if (form is null)
        {
            return types.Refuse(type, site, "give it a public parameterless constructor and ICollection<T>, or use a list, a set or a dictionary", Rule.NoConstructor);
        }

        if ((type.Implementation("IReadOnlyDictionary`2") ?? type.Implementation("IDictionary`2")) is not { } dictionary)
        {
            return new ListType(type.Code(), types.Parse(item, site.IntoItems()), form);
        }

        ITypeSymbol key = dictionary.TypeArguments[0];
        if (!IsKey(key))
        {
            return types.Refuse(type, site, $"'{key.Display()}' cannot be a JSON key; use a string, an enum, a number, a Guid or a date");
        }

        types.NoteOpenShape(site, "a dictionary");
        return new DictionaryType(type.Code(), types.Parse(key, site).NonNull, types.Parse(dictionary.TypeArguments[1], site.IntoItems()), form);
    }

    private static bool IsKey(ITypeSymbol key) =>
        key.TypeKind == TypeKind.Error
        || (key.TypeKind == TypeKind.Enum ? !EnumParser.IsFlags(key) : Scalar.Known.TryGetValue(key.FullName(), out Scalar? scalar) && scalar.Family != ScalarFamily.FreeForm);

    private static CollectionForm? PlatformForm(ITypeSymbol type)
    {
        string space = type.ContainingSymbol.FullName();
        string name = type.Name;
        var construct = new CollectionForm($"new {type.Code()}({{0}})");
        return space switch
        {
            "System.Collections.Generic" => name switch
            {
                "List" or "IList" or "ICollection" => new("{0}", "{0}.Count", IsReadAsList: true),
                "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection" or "Dictionary" or "IDictionary" or "IReadOnlyDictionary" => new("{0}"),
                "ISet" or "IReadOnlySet" => new("global::System.Linq.Enumerable.ToHashSet({0})"),
                "HashSet" or "SortedSet" or "Queue" or "Stack" or "LinkedList" or "SortedDictionary" or "SortedList" or "OrderedDictionary" => construct,
                _ => null,
            },
            "System.Collections.ObjectModel" => name switch
            {
                "Collection" or "ReadOnlyCollection" or "ObservableCollection" or "ReadOnlyDictionary" => construct with { IsReadAsList = true },
                "ReadOnlySet" => new($"new {type.Code()}(global::System.Linq.Enumerable.ToHashSet({{0}}))"),
                _ => null,
            },
            "System.Collections.Concurrent" when name.StartsWith("Concurrent", StringComparison.Ordinal) => construct,
            "System.Collections.Frozen" => new($"global::{space}.{name}.To{name}({{0}})"),
            "System.Collections.Immutable" => name switch
            {
                "ImmutableArray" => new("global::System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray({0})", Length, "{0}.AsSpan()"),
                "IImmutableSet" => new($"global::{space}.ImmutableHashSet.CreateRange({{0}})"),
                _ => new($"global::{space}.{(type.TypeKind == TypeKind.Interface ? name.Substring(1) : name)}.CreateRange({{0}})"),
            },
            _ => null,
        };
    }

    private static CollectionForm? OwnForm(ITypeSymbol type, ITypeSymbol item, TypeParser types) =>
        type is INamedTypeSymbol { IsAbstract: false, IsReferenceType: true } named && type.Implementation("ICollection`1") is not null && types.CanCreate(named)
            ? new($"ToolRuntime::JsonInput.Fill<{type.Code()}, {item.Code()}>(new(), {{0}})")
            : null;
}
