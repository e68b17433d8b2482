using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The escape hatch: <c>[JsonConverter]</c>, and <c>[ToolSchema]</c> to say what it reads.</summary>
internal static class ConverterParser
{
    private const string AnyValue = "{}";

    /// <summary>Returns null if neither the member nor the type names a converter.</summary>
    public static TypeModel? Parse(ITypeSymbol type, Site site, IReadOnlyList<AttributeData> onMember, TypeParser types)
    {
        bool isBuiltIn = type.SpecialType != SpecialType.None;
        IReadOnlyList<AttributeData> onType = isBuiltIn ? [] : type.GetAttributes();
        AttributeData? attribute = Find(onMember) ?? Find(onType);
        if (attribute is null)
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
            const string Advice = "its converter is chosen at run time; name it with [JsonConverter(typeof(...))]";
            return types.Refuse(type, site, Advice);
        }

        if (!ChangesSpelling(attribute))
        {
            return null;
        }

        if (converter.TypeKind == TypeKind.Error || types.Problems.IsIncomplete)
        {
            types.Problems.IsIncomplete = true;
            return TypeParser.Refused;
        }

        if (!Fits(converter, type, types))
        {
            string advice = $"its converter '{converter.Display()}' must be a visible JsonConverter<{type.Display()}> "
                + "or factory with a parameterless constructor and no required members";
            return types.Refuse(type, site, advice);
        }

        types.NoteUse(converter);
        string? stated = StatedSchema([.. onMember, .. onType, .. converter.GetAttributes()], site, types.Problems);
        string? schema = stated ?? KnownSchema(converter);
        if (schema is null && types.IsInput)
        {
            WarnOfMissingSchema(attribute, converter, site, types);
        }

        return types.Define(type, converter.Key() + schema, Define);

        Definition Define(string id)
        {
            bool isTypesOwnConverter = !isBuiltIn && Find(onMember) is null;
            string description = isTypesOwnConverter ? type.Description() : "";
            return new ConverterDefinition(id, type.Code(), description, converter.Code(), schema ?? AnyValue);
        }
    }

    /// <summary>
    /// Whether an attribute names a converter, other than the one that makes enums the names which they are already.
    /// </summary>
    public static bool ChangesSpelling(AttributeData attribute) =>
        IsConverterAttribute(attribute) && !NamesStringEnumConverter(attribute);

    public static string? StatedSchema(IReadOnlyList<AttributeData> attributes, Site site, Problems problems)
    {
        AttributeData? attribute = attributes.Find(Symbols.Ours, "ToolSchemaAttribute");
        if (attribute is null || attribute.IsHalfTyped())
        {
            return null;
        }

        // The schema is inlined, where a reference would point into the wrong document.
        if (attribute.Argument() is string json && !json.Contains("\"$ref\"") && JsonText.Split(json) is not null)
        {
            return json;
        }

        problems.Add(new Problem(Rule.InvalidSchema, site.Prefer(attribute.Location()), [site.Path], Cause: attribute));
        return AnyValue;
    }

    public static bool IsConverterAttribute(AttributeData attribute) =>
        attribute.AttributeClass.DerivesFrom(Symbols.Serialization, "JsonConverterAttribute");

    private static bool NamesStringEnumConverter(AttributeData attribute) =>
        attribute.Argument() is INamedTypeSymbol { Name: "JsonStringEnumConverter" } converter
        && converter.ContainingSymbol.FullName() == Symbols.Serialization;

    private static AttributeData? Find(IReadOnlyList<AttributeData> attributes) =>
        attributes.Count == 0 ? null : attributes.FirstOrDefault(IsConverterAttribute);

    private static string? KnownSchema(INamedTypeSymbol converter) =>
        converter.Is(Symbols.Serialization, "JsonNumberEnumConverter`1") ? """{"type":"integer"}""" : null;

    private static void WarnOfMissingSchema(AttributeData attribute, ITypeSymbol converter, Site site, TypeParser types)
    {
        Location location = site.Prefer(attribute.Location());
        string[] arguments = [site.Path, converter.Display()];
        types.Problems.Add(new Problem(Rule.MissingSchema, location, arguments, Cause: attribute));
        types.NoteOpenShape(site, "converted with no [ToolSchema]");
    }

    private static bool Fits(INamedTypeSymbol converter, ITypeSymbol type, TypeParser types) =>
        converter is { IsAbstract: false, IsUnboundGenericType: false }
        && types.CanAccess(converter)
        && types.CanCreate(converter)
        && converter.AndBases().Any(each => Converts(each, type));

    private static bool Converts(ITypeSymbol converter, ITypeSymbol type)
    {
        if (converter.Is(Symbols.Serialization, "JsonConverter`1"))
        {
            ITypeSymbol converted = ((INamedTypeSymbol)converter).TypeArguments[0];
            return SymbolEqualityComparer.Default.Equals(converted, type);
        }

        return converter.Is(Symbols.Serialization, "JsonConverterFactory");
    }
}
