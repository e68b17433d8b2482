using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class ScalarCodec(ScalarType type, bool isInput) : Codec(type.Name)
{
    public override string Read => $"input.{Apply(type.Scalar.Read, TypeName)}()";

    // The schema of free-form JSON may be the user's own.
    public override Schema Describe() => type.Scalar.Family == ScalarFamily.FreeForm
        ? Schema.Parse(type.Scalar.Schema)
        : Schema.ParseBuiltIn(isInput ? type.Scalar.Schema : type.Scalar.OutputSchema ?? type.Scalar.Schema);

    public override string Write(string value) => $"output.{type.Scalar.Write}({value})";
}
