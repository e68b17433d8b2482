using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class ScalarCodec(ScalarType type, bool isInput) : Codec(type.Name)
{
    public override string Read => $"input.{Apply(type.Scalar.Read, TypeName)}()";

    public override Schema Describe()
    {
        // The schema of free-form JSON may be the user's own.
        if (type.Scalar.Family == ScalarFamily.FreeForm)
        {
            return Schema.Parse(type.Scalar.Schema);
        }

        string? forResults = isInput ? null : type.Scalar.OutputSchema;
        return Schema.ParseBuiltIn(forResults ?? type.Scalar.Schema);
    }

    public override string Write(string value) => $"output.{type.Scalar.Write}({value})";
}
