using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class NullableCodec(NullableType type, CodecTable table) : Codec(type.Name)
{
    private readonly Codec _inner = table.For(type.Inner);

    // A bare null could convert to the value type itself, as it does to Memory<T>.
    public override string Read => $"input.ReadNull() ? default({TypeName}) : {_inner.Read}";

    public override Schema Describe() => table.Describe(type.Inner).OrNull();

    // Every writer of a reference type takes null, whatever its annotation says.
    public override string Write(string value) => type.IsValueType
        ? $"output.WriteNullable<{type.Inner.Name}>({value}, {_inner.Writer})"
        : _inner.Write(value);
}
