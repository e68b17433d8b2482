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

        WarnOfCallbacks(type, site, types);
    }

    private static void WarnOfCallbacks(INamedTypeSymbol type, Site site, TypeParser types)
    {
        const string Advice = "do that work in a constructor, an accessor or the method";
        foreach (INamedTypeSymbol contract in type.AllInterfaces.Where(each => IsCallback(each, types.IsInput)))
        {
            string[] arguments = [contract.Name, site.Path, Advice];
            types.Problems.Add(new Problem(Rule.NotHonoured, site.Anchor, arguments, Cause: (type, contract)));
        }
    }

    private static bool IsCallback(INamedTypeSymbol contract, bool isInput)
    {
        string before = isInput ? "IJsonOnDeserializing" : "IJsonOnSerializing";
        string after = isInput ? "IJsonOnDeserialized" : "IJsonOnSerialized";
        return contract.Is(Symbols.Serialization, before) || contract.Is(Symbols.Serialization, after);
    }

    private static void Warn(IReadOnlyList<AttributeData> attributes, Site site, TypeParser types)
    {
        AttributeData? numbers = attributes.Find(Symbols.Serialization, "JsonNumberHandlingAttribute");
        if (numbers.Argument() is int handling && IsIgnoredNumberHandling(handling, types.IsInput))
        {
            Report(numbers!, "[JsonNumberHandling]", "use a string, or name a [JsonConverter] on the member");
        }

        AttributeData? creation = attributes.Find(Symbols.Serialization, "JsonObjectCreationHandlingAttribute");
        if (types.IsInput && creation.Argument() is Populate)
        {
            const string Advice = "a value is always replaced, so give the property a setter";
            Report(creation!, "[JsonObjectCreationHandling]", Advice);
        }

        void Report(AttributeData attribute, string label, string advice)
        {
            Location location = site.Prefer(attribute.Location());
            types.Problems.Add(new Problem(Rule.NotHonoured, location, [label, site.Path, advice], Cause: attribute));
        }
    }

    private static bool IsIgnoredNumberHandling(int handling, bool isInput) => isInput
        ? handling == StrictNumbers || (handling & NamedFloatingPointLiterals) != 0
        : (handling & WriteAsString) != 0;
}
