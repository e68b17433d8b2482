using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class ConverterCodec(ConverterDefinition definition) : Codec(definition.Name)
{
    private readonly string _shape = "ShapeOf" + definition.Id;

    public override string Read => $"input.ReadConverted({_shape})";

    public override Schema Describe() => Schema.Parse(definition.Schema) is var schema && schema["description"] is null ? schema.Describe(definition.Description) : schema;

    public override string Write(string value) => $"output.WriteConverted({_shape}, {value})";

    public override void EmitFields(SourceWriter source) =>
        source.Line($"public static readonly ToolRuntime::ConverterShape<{TypeName}> {_shape} = new(new {definition.Converter}());");
}
