using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>
/// Flags are asked for as an array, which a schema can describe, and written in results as System.Text.Json writes
/// them.
/// </summary>
internal sealed class EnumCodec(EnumDefinition definition, bool isInput) : Codec(definition.Name)
{
    private readonly string _shape = "ShapeOf" + definition.Id;

    public override string Read => Cast($"({TypeName})input.{ReadMethod}({_shape})");

    /// <summary>What each value means, for those that say.</summary>
    public string Legend => string.Concat(definition.Values
        .Where(value => value.Description.Length > 0)
        .Select(value => $"\n{value.JsonName}: {value.Description}"));

    private string ReadMethod => definition.IsFlags ? "ReadFlags" : "ReadEnum";

    private string WriteMethod => definition.IsFlags switch
    {
        false => "WriteEnum",
        true when isInput => "WriteFlagArray",
        true => "WriteFlags",
    };

    public static void EmitShape(SourceWriter source, string field, IEnumerable<EnumValue> values, bool isUInt64)
    {
        List<string> calls = isUInt64 ? [".AsUInt64()"] : [];
        foreach (EnumValue value in values)
        {
            calls.Add($".Add({Literals.Text(value.JsonName)}, {Literals.Number(value.Value)})");
        }

        string declaration = $"public static readonly ToolRuntime::EnumShape {field} = new ToolRuntime::EnumShape()";
        source.Continued(declaration, calls, separator: "", end: ";");
    }

    public override Schema Describe()
    {
        string description = (definition.Description + Legend).TrimStart();
        return DescribeValues().Describe(description);
    }

    public override string Write(string value)
    {
        string bits = Cast("(long)" + value);
        return $"output.{WriteMethod}({_shape}, {bits})";
    }

    public override void EmitFields(SourceWriter source) =>
        EmitShape(source, _shape, definition.Values, definition.IsUInt64);

    private Schema DescribeValues()
    {
        Schema name = Schema.OfType("string");
        name["enum"] = JsonText.Array(definition.Values.Select(value => JsonText.Quote(value.JsonName)));
        if (!definition.IsFlags)
        {
            return name;
        }

        return isInput ? Schema.ArrayOf(name) : new Schema { ["type"] = """["string","integer"]""" };
    }

    // The top half of a ulong is negative as a long, and the project may check for overflow.
    private string Cast(string conversion) => definition.IsUInt64 ? $"unchecked({conversion})" : conversion;
}
