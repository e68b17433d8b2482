using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

internal sealed class ListCodec(ListType type, CodecTable table) : Codec(type.Name)
{
    private readonly Codec _item = table.For(type.Item);

    public override string Read => Apply(type.Form.Create, $"input.Read{(type.Form.IsReadAsList ? "List" : "Array")}<{type.Item.Name}>({_item.Reader})");

    public override Schema Describe() => new() { ["type"] = "\"array\"", ["items"] = table.Describe(type.Item).ToString() };

    public override string Write(string value) => type.Form.AsSpan is { } asSpan
        ? $"output.WriteSpan<{type.Item.Name}>({Apply(asSpan, value)}, {_item.Writer})"
        : $"output.WriteArray<{type.Item.Name}>({value}, {_item.Writer})";
}
