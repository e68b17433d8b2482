using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>Warns where System.Text.Json would do something that generated code does not.</summary>
internal static class IgnoredSettings
{
    // The values of JsonNumberHandling and JsonObjectCreationHandling.
    private const int StrictNumbers = 0;
    private const int WriteAsString = 2;
    private const int NamedFloatingPointLiterals = 4;
    private const int Populate = 1;

    public static void Warn(INamedTypeSymbol type, IEnumerable<DataMember> members, Site site, TypeParser types)
    {
        Warn(type.GetAttributes(), site, types);
        foreach (DataMember member in members.Where(member => types.IsInput ? member.MayBeRead : member.IsWritten))
        {
            Warn(member.Attributes, site.Into(member.Symbol), types);
        }

        string prefix = types.IsInput ? "IJsonOnDeserializ" : "IJsonOnSerializ";
        foreach (INamedTypeSymbol contract in type.AllInterfaces.Where(each => each.Is(Symbols.Serialization, prefix + "ing") || each.Is(Symbols.Serialization, prefix + "ed")))
        {
            types.Problems.Add(new Problem(Rule.NotHonoured, site.Anchor, [contract.Name, site.Path, "do that work in a constructor, an accessor or the method"], (type, contract)));
        }
    }

    private static void Warn(IReadOnlyList<AttributeData> attributes, Site site, TypeParser types)
    {
        AttributeData? numbers = attributes.Find(Symbols.Serialization, "JsonNumberHandlingAttribute");
        if (numbers.Argument() is int handling && (types.IsInput ? handling == StrictNumbers || (handling & NamedFloatingPointLiterals) != 0 : (handling & WriteAsString) != 0))
        {
            Report(numbers!, "[JsonNumberHandling]", "use a string, or name a [JsonConverter] on the member");
        }

        AttributeData? creation = attributes.Find(Symbols.Serialization, "JsonObjectCreationHandlingAttribute");
        if (types.IsInput && creation.Argument() is Populate)
        {
            Report(creation!, "[JsonObjectCreationHandling]", "a value is always replaced, so give the property a setter");
        }

        void Report(AttributeData attribute, string label, string advice) =>
            types.Problems.Add(new Problem(Rule.NotHonoured, site.Prefer(attribute.Location()), [label, site.Path, advice], attribute));
    }
}
