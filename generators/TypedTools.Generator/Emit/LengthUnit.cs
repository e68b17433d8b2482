using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

/// <summary>What a length constraint counts in one kind of value.</summary>
/// <param name="Keyword">What follows "min" and "max" in the schema, or null if a schema cannot state it.</param>
/// <param name="Whole">What an error calls the value.</param>
/// <param name="Part">What an error calls one of the things counted.</param>
/// <param name="Count">The C# that counts them, in which <c>{0}</c> is the value.</param>
internal sealed record LengthUnit(string? Keyword, string Whole, string Part, string Count)
{
    public static LengthUnit Of(TypeModel type) => type switch
    {
        ListType list => new LengthUnit("Items", "an array", "item", list.Form.Count),
        DictionaryType dictionary => new LengthUnit("Properties", "an object", "key", dictionary.Form.Count),
        ScalarType { Scalar.Family: ScalarFamily.Bytes } =>
            new LengthUnit(Keyword: null, "Base64", "byte", "{0}.Length"),
        _ => new LengthUnit("Length", "a string", "character", "ToolRuntime::TextRules.Length({0})"),
    };
}
