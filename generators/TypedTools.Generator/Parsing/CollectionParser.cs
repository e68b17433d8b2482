using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class CollectionParser
{
    private const string Length = "{0}.Length";
    private const string Hashed = "ToolRuntime::HashedCollections";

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
        CollectionForm? form = HashedForm(type, item, types) ?? PlatformForm(type) ?? (types.IsInput ? OwnForm(type, item, types) : new("{0}"));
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
                "SortedSet" or "Queue" or "Stack" or "LinkedList" or "SortedDictionary" or "SortedList" => construct,
                _ => null,
            },
            "System.Collections.ObjectModel" => name switch
            {
                "Collection" or "ReadOnlyCollection" or "ObservableCollection" or "ReadOnlyDictionary" => construct with { IsReadAsList = true },
                _ => null,
            },
            "System.Collections.Concurrent" when name.StartsWith("Concurrent", StringComparison.Ordinal) => construct,
            "System.Collections.Immutable" => name switch
            {
                "ImmutableArray" => new("global::System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray({0})", Length, "{0}.AsSpan()"),
                _ => new($"global::{space}.{(type.TypeKind == TypeKind.Interface ? name.Substring(1) : name)}.CreateRange({{0}})"),
            },
            _ => null,
        };
    }

    private static CollectionForm? OwnForm(ITypeSymbol type, ITypeSymbol item, TypeParser types)
    {
        bool canFill = type is INamedTypeSymbol { IsAbstract: false, IsReferenceType: true } named
            && type.Implementation("ICollection`1") is not null
            && types.CanCreate(named);
        if (!canFill)
        {
            return null;
        }

        bool isDictionary = (type.Implementation("IReadOnlyDictionary`2") ?? type.Implementation("IDictionary`2")) is not null;
        return isDictionary
            ? new CollectionForm($"{Hashed}.Fill(new {type.Code()}(), {{0}})")
            : new CollectionForm($"ToolRuntime::JsonInput.Fill<{type.Code()}, {item.Code()}>(new(), {{0}})");
    }
}
