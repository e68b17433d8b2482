using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The escape hatch: <c>[JsonConverter]</c>, and <c>[ToolSchema]</c> to say what it reads.</summary>
internal static class ConverterParser
{
    /// <summary>Returns null if neither the member nor the type names a converter.</summary>
    public static TypeModel? Parse(ITypeSymbol type, Site site, IReadOnlyList<AttributeData> onMember, TypeParser types)
    {
        IReadOnlyList<AttributeData> onType = type.SpecialType == SpecialType.None ? type.GetAttributes() : [];
        if ((Find(onMember) ?? Find(onType)) is not { } attribute)
        {
            return null;
        }

        if (attribute.IsHalfTyped())
        {
            types.Problems.IsIncomplete = true;
            return TypeParser.Refused;
        }

        if (attribute.Argument() is not INamedTypeSymbol converter)
        {
            return types.Refuse(type, site, "its converter is chosen at run time; name it with [JsonConverter(typeof(...))]");
        }

        if (!ChangesSpelling(attribute))
        {
            return null;
        }

        types.Problems.IsIncomplete |= converter.TypeKind == TypeKind.Error;
        if (types.Problems.IsIncomplete)
        {
            return TypeParser.Refused;
        }

        if (!Fits(converter, type, types))
        {
            return types.Refuse(type, site, $"its converter '{converter.Display()}' must be a visible JsonConverter<{type.Display()}> or factory with a parameterless constructor and no required members");
        }

        types.NoteUse(converter);
        string? schema = StatedSchema([.. onMember, .. onType, .. converter.GetAttributes()], site, types.Problems)
            ?? (converter.Is(Symbols.Serialization, "JsonNumberEnumConverter`1") ? """{"type":"integer"}""" : null);
        if (schema is null && types.IsInput)
        {
            types.Problems.Add(new Problem(Rule.MissingSchema, site.Prefer(attribute.Location()), [site.Path, converter.Display()], attribute));
            types.NoteOpenShape(site, "converted with no [ToolSchema]");
        }

        return types.Define(type, converter.Key() + schema, id => new ConverterDefinition(id, type.Code(), type.SpecialType == SpecialType.None && Find(onMember) is null ? type.Description() : "", converter.Code(), schema ?? "{}"));
    }

    /// <summary>Whether an attribute names a converter, other than the one that makes enums the names which they are already.</summary>
    public static bool ChangesSpelling(AttributeData attribute) =>
        Find([attribute]) is not null && !(attribute.Argument() is INamedTypeSymbol { Name: "JsonStringEnumConverter" } converter && converter.ContainingSymbol.FullName() == Symbols.Serialization);

    public static string? StatedSchema(IReadOnlyList<AttributeData> attributes, Site site, Problems problems)
    {
        if (attributes.Find(Symbols.Ours, "ToolSchemaAttribute") is not { } attribute || attribute.IsHalfTyped())
        {
            return null;
        }

        // The schema is inlined, where a reference would point into the wrong document.
        if (attribute.Argument() is string json && !json.Contains("\"$ref\"") && JsonText.Split(json) is not null)
        {
            return json;
        }

        problems.Add(new Problem(Rule.InvalidSchema, site.Prefer(attribute.Location()), [site.Path], attribute));
        return "{}";
    }

    private static AttributeData? Find(IReadOnlyList<AttributeData> attributes) =>
        attributes.Count == 0 ? null : attributes.FirstOrDefault(attribute => attribute.AttributeClass.DerivesFrom(Symbols.Serialization, "JsonConverterAttribute"));

    private static bool Fits(INamedTypeSymbol converter, ITypeSymbol type, TypeParser types) =>
        converter is { IsAbstract: false, IsUnboundGenericType: false } && types.CanAccess(converter) && types.CanCreate(converter)
        && converter.AndBases().Any(each => each.Is(Symbols.Serialization, "JsonConverterFactory")
            || (each.Is(Symbols.Serialization, "JsonConverter`1") && SymbolEqualityComparer.Default.Equals(((INamedTypeSymbol)each).TypeArguments[0], type)));
}
