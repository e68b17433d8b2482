using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class CollectionParser
{
    private const string CannotFill =
        "give it a public parameterless constructor and ICollection<T>, or use a list, a set or a dictionary";

    /// <summary>Returns null for a type that is not a collection.</summary>
    public static TypeModel? Parse(ITypeSymbol type, Site site, TypeParser types)
    {
        if (type is IArrayTypeSymbol array)
        {
            return ParseList(type, array.ElementType, CollectionForms.Array, site, types);
        }

        if (type.Is("System", "Memory`1") || type.Is("System", "ReadOnlyMemory`1"))
        {
            return ParseMemory((INamedTypeSymbol)type, site, types);
        }

        if (type.Implementation("IEnumerable`1")?.TypeArguments[0] is not { } item)
        {
            return null;
        }

        types.NoteUse(type);
        INamedTypeSymbol? dictionary = type.Implementation("IReadOnlyDictionary`2")
            ?? type.Implementation("IDictionary`2");
        CollectionForm? form = CollectionForms.Of(type, item, isDictionary: dictionary is not null, types);
        if (form is null)
        {
            return types.Refuse(type, site, CannotFill, Rule.NoConstructor);
        }

        return dictionary is null
            ? ParseList(type, item, form, site, types)
            : ParseDictionary(type, dictionary, form, site, types);
    }

    private static TypeModel ParseMemory(INamedTypeSymbol type, Site site, TypeParser types)
    {
        ITypeSymbol item = type.TypeArguments[0];
        if (item.SpecialType == SpecialType.System_Byte)
        {
            return new ScalarType(type.Code(), Scalar.Bytes with { Write = "WriteMemory" });
        }

        return ParseList(type, item, CollectionForms.OfMemory(type), site, types);
    }

    private static ListType ParseList(
        ITypeSymbol type,
        ITypeSymbol item,
        CollectionForm form,
        Site site,
        TypeParser types)
    {
        TypeModel itemModel = types.Parse(item, site.IntoItems());
        return new ListType(type.Code(), itemModel, form);
    }

    private static TypeModel ParseDictionary(
        ITypeSymbol type,
        INamedTypeSymbol contract,
        CollectionForm form,
        Site site,
        TypeParser types)
    {
        ITypeSymbol key = contract.TypeArguments[0];
        if (!IsKey(key))
        {
            string advice = $"'{key.Display()}' cannot be a JSON key; "
                + "use a string, an enum, a number, a Guid or a date";
            return types.Refuse(type, site, advice);
        }

        types.NoteOpenShape(site, "a dictionary");
        TypeModel keyModel = types.Parse(key, site).NonNull;
        TypeModel valueModel = types.Parse(contract.TypeArguments[1], site.IntoItems());
        return new DictionaryType(type.Code(), keyModel, valueModel, form);
    }

    private static bool IsKey(ITypeSymbol key) => key.TypeKind switch
    {
        TypeKind.Error => true,
        TypeKind.Enum => !EnumParser.IsFlags(key),
        _ => Scalar.Known.TryGetValue(key.FullName(), out Scalar? scalar) && scalar.Family != ScalarFamily.FreeForm,
    };
}
