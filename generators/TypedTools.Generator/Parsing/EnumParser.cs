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
            string description = types.IsInput ? field.Description() : "";
            var value = new EnumValue(JsonName(field), ValueOf(field), description);
            if (values.Find(known => known.JsonName == value.JsonName) is not { } twin)
            {
                values.Add(value);
            }
            else if (twin.Value != value.Value)
            {
                Location location = site.Prefer(field.Location());
                string[] arguments = [site.Into(field).Path, value.JsonName, "[JsonStringEnumMemberName]"];
                types.Problems.Add(new Problem(Rule.DuplicateJsonName, location, arguments, Cause: field));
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

        var named = new EquatableArray<EnumValue>(values);
        return new EnumDefinition(id, type.Code(), type.Description(), IsFlags(type), named)
        {
            IsUInt64 = type.EnumUnderlyingType?.SpecialType == SpecialType.System_UInt64,
        };
    }

    public static Literal Literal(INamedTypeSymbol type, object constant)
    {
        long value = ToInt64(constant);
        IFieldSymbol? field = Fields(type).FirstOrDefault(each => ValueOf(each) == value);
        string code = field is null
            ? $"unchecked(({type.Code()})({Literals.Number(constant)}))"
            : $"{type.Code()}.{Names.Escape(field.Name)}";
        if (!IsFlags(type))
        {
            string? name = field is null ? null : JsonText.Quote(JsonName(field));
            return new Literal(code, name);
        }

        IFieldSymbol[] flags = [.. Fields(type).Where(each => IsSetIn(value, ValueOf(each)))];
        long namedBits = flags.Aggregate(0L, (bits, flag) => bits | ValueOf(flag));
        if (namedBits != value)
        {
            return new Literal(code, Json: null);
        }

        IEnumerable<string> names = flags.Select(each => JsonText.Quote(JsonName(each)));
        return new Literal(code, JsonText.Array(names));
    }

    public static bool IsFlags(ITypeSymbol type) => type.Attribute("System", "FlagsAttribute") is not null;

    private static bool IsSetIn(long value, long flag) => flag != 0 && (value & flag) == flag;

    private static IEnumerable<IFieldSymbol> Fields(INamedTypeSymbol type) => type.GetMembers()
        .OfType<IFieldSymbol>()
        .Where(field => Literals.IsInteger(field.ConstantValue));

    private static string JsonName(IFieldSymbol field)
    {
        AttributeData? renaming = field.Attribute(Symbols.Serialization, "JsonStringEnumMemberNameAttribute");
        return renaming.Argument() as string ?? Names.SnakeCase(field.Name);
    }

    private static long ValueOf(IFieldSymbol field) => ToInt64(field.ConstantValue!);

    private static long ToInt64(object value) =>
        value is ulong large ? unchecked((long)large) : Convert.ToInt64(value, CultureInfo.InvariantCulture);
}
