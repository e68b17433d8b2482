using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class ConverterCodec(ConverterDefinition definition) : Codec(definition.Name)
{
    private readonly string _shape = "ShapeOf" + definition.Id;

    public override string Read => $"input.ReadConverted({_shape})";

    public override Schema Describe()
    {
        Schema schema = Schema.Parse(definition.Schema);
        if (schema["description"] is null)
        {
            schema.Describe(definition.Description);
        }

        return schema;
    }

    public override string Write(string value) => $"output.WriteConverted({_shape}, {value})";

    public override void EmitFields(SourceWriter source)
    {
        string type = $"ToolRuntime::ConverterShape<{TypeName}>";
        source.Line($"public static readonly {type} {_shape} = new(new {definition.Converter}());");
    }
}
