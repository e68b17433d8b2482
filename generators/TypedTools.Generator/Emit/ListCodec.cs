using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class ListCodec(ListType type, CodecTable table) : Codec(type.Name)
{
    private readonly Codec _item = table.For(type.Item);

    public override string Read => Apply(type.Form.Create, $"input.{ReadMethod}<{type.Item.Name}>({_item.Reader})");

    private string ReadMethod => type.Form.IsReadAsList ? "ReadList" : "ReadArray";

    public override Schema Describe() => Schema.ArrayOf(table.Describe(type.Item));

    public override string Write(string value) => type.Form.AsSpan is { } asSpan
        ? $"output.WriteSpan<{type.Item.Name}>({Apply(asSpan, value)}, {_item.Writer})"
        : $"output.WriteArray<{type.Item.Name}>({value}, {_item.Writer})";
}
