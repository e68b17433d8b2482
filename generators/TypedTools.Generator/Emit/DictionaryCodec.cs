using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class DictionaryCodec(DictionaryType type, CodecTable table) : Codec(type.Name)
{
    private const string NaturalKeys = """{"pattern":"^(0|[1-9][0-9]*)$"}""";
    private const string IntegerKeys = """{"pattern":"^(0|-?[1-9][0-9]*)$"}""";
    private const string NumberKeys = """{"pattern":"^-?[0-9]+(\\.[0-9]+)?([eE][+-]?[0-9]+)?$"}""";
    private const string BooleanKeys = """{"enum":["true","false"]}""";

    private readonly Codec _key = table.For(type.Key);
    private readonly Codec _value = table.For(type.Value);

    public override string Read =>
        Apply(type.Form.Create, $"input.ReadDictionary{TypeArguments}({_key.Reader}, {_value.Reader})");

    private string TypeArguments => $"<{type.Key.Name}, {type.Value.Name}>";

    public override Schema Describe() => new()
    {
        ["type"] = "\"object\"",
        ["propertyNames"] = DescribeKey(),
        ["additionalProperties"] = table.Describe(type.Value).ToString(),
    };

    public override string Write(string value) =>
        $"output.WriteDictionary{TypeArguments}({value}, {_key.Writer}, {_value.Writer})";

    private string? DescribeKey()
    {
        Schema key = _key.Describe();
        key["description"] = null;
        return key["type"] switch
        {
            "\"integer\"" when key["minimum"] == "0" => NaturalKeys,
            "\"integer\"" => IntegerKeys,
            "\"number\"" => NumberKeys,
            "\"boolean\"" => BooleanKeys,
            _ when type.Key.Name == "string" => null,
            _ => key.ToString(),
        };
    }
}
