using System.Globalization;
using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class EnumParser
{
    public static EnumDefinition Parse(INamedTypeSymbol type, string id, Site site, TypeParser types)
    {
        List<EnumValue> values = [];
        foreach (IFieldSymbol field in Fields(type))
        {
            types.NoteUse(field);
            var value = new EnumValue(JsonName(field), ToInt64(field.ConstantValue!), types.IsInput ? field.Description() : "");
            if (values.Find(known => known.JsonName == value.JsonName) is not { } twin)
            {
                values.Add(value);
            }
            else if (twin.Value != value.Value)
            {
                types.Problems.Add(new Problem(Rule.DuplicateJsonName, site.Prefer(field.Location()), [site.Into(field).Path, value.JsonName, "[JsonStringEnumMemberName]"], field));
            }
        }

        if (type.GetMembers().Any(member => member is IFieldSymbol { IsConst: true, HasConstantValue: false }))
        {
            types.Problems.IsIncomplete = true;
        }
        else if (values.Count == 0)
        {
            types.Refuse(type, site, "it has no members; add one");
        }

        return new(id, type.Code(), type.Description(), IsFlags(type), new(values))
        {
            IsUInt64 = type.EnumUnderlyingType?.SpecialType == SpecialType.System_UInt64,
        };
    }

    public static Literal Literal(INamedTypeSymbol type, object constant)
    {
        long value = ToInt64(constant);
        IFieldSymbol? field = Fields(type).FirstOrDefault(each => ToInt64(each.ConstantValue!) == value);
        string code = field is null ? $"unchecked(({type.Code()})({Literals.Number(constant)}))" : $"{type.Code()}.{Names.Escape(field.Name)}";
        if (!IsFlags(type))
        {
            return new(code, field is null ? null : JsonText.Quote(JsonName(field)));
        }

        IEnumerable<IFieldSymbol> set = Fields(type).Where(each => ToInt64(each.ConstantValue!) is not 0 and long flag && (value & flag) == flag);
        return new(code, JsonText.Array(set.Select(each => JsonText.Quote(JsonName(each)))));
    }

    public static bool IsFlags(ITypeSymbol type) => type.Attribute("System", "FlagsAttribute") is not null;

    private static IEnumerable<IFieldSymbol> Fields(INamedTypeSymbol type) => type.GetMembers().OfType<IFieldSymbol>().Where(field => Literals.IsInteger(field.ConstantValue));

    private static string JsonName(IFieldSymbol field) => field.Attribute(Symbols.Serialization, "JsonStringEnumMemberNameAttribute").Argument() as string ?? Names.SnakeCase(field.Name);

    private static long ToInt64(object value) => value is ulong large ? unchecked((long)large) : Convert.ToInt64(value, CultureInfo.InvariantCulture);
}
