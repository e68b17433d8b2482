using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>Flags are asked for as an array, which a schema can describe, and written in results as System.Text.Json writes them.</summary>
internal sealed class EnumCodec(EnumDefinition definition, bool isInput) : Codec(definition.Name)
{
    private readonly string _shape = "ShapeOf" + definition.Id;

    public override string Read => Cast($"({TypeName})input.Read{(definition.IsFlags ? "Flags" : "Enum")}({_shape})");

    /// <summary>What each value means, for those that say.</summary>
    public string Legend => string.Concat(definition.Values.Where(value => value.Description.Length > 0).Select(value => $"\n{value.JsonName}: {value.Description}"));

    public static void EmitShape(SourceWriter source, string field, IEnumerable<(string Name, long Value)> values, bool isUInt64 = false) => source.Continued(
        $"public static readonly ToolRuntime::EnumShape {field} = new ToolRuntime::EnumShape(){(isUInt64 ? ".AsUInt64()" : "")}",
        [.. values.Select(value => $".Add({Literals.Text(value.Name)}, {Literals.Number(value.Value)})")],
        "",
        ";");

    public override Schema Describe()
    {
        var name = new Schema { ["type"] = "\"string\"", ["enum"] = JsonText.Array(definition.Values.Select(value => JsonText.Quote(value.JsonName))) };
        Schema schema = !definition.IsFlags ? name
            : isInput ? new() { ["type"] = "\"array\"", ["items"] = name.ToString() }
            : new() { ["type"] = """["string","integer"]""" };
        return schema.Describe((definition.Description + Legend).TrimStart());
    }

    public override string Write(string value) => $"output.Write{(!definition.IsFlags ? "Enum" : isInput ? "FlagArray" : "Flags")}({_shape}, {Cast("(long)" + value)})";

    public override void EmitFields(SourceWriter source) => EmitShape(source, _shape, definition.Values.Select(value => (value.JsonName, value.Value)), definition.IsUInt64);

    // The top half of a ulong is negative here, and the project may check for overflow.
    private string Cast(string conversion) => definition.IsUInt64 ? $"unchecked({conversion})" : conversion;
}
