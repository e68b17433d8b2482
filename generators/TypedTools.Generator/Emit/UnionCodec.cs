using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

internal sealed class UnionCodec(UnionDefinition definition, CodecTable table) : MethodCodec(definition)
{
    private readonly string _cases = "CasesOf" + definition.Id;

    public override Schema Describe() =>
        new Schema { ["anyOf"] = JsonText.Array(definition.Cases.Select(option => table.Describe(option.Type).ToString())) }.Describe(definition.Description);

    public override void EmitFields(SourceWriter source)
    {
        if (table.IsInput)
        {
            source.Line($"public static readonly ToolRuntime::ObjectShape {Shape} = new ToolRuntime::ObjectShape().Required({Literals.Text(definition.Discriminator)});");
            source.Gap();
            EnumCodec.EmitShape(source, _cases, definition.Cases.Select((option, index) => (option.Tag?.Text!, (long)index)).Where(each => each.Item1 is not null));
        }
    }

    public override void EmitReader(SourceWriter source)
    {
        int untagged = definition.Cases.ToList().FindIndex(option => option.Tag is null);
        using (BeginReader(source))
        using (source.Block($"return input.PeekCase({Shape}, {_cases}, whenAbsent: {Literals.Number(untagged)}) switch", "};"))
        {
            for (int index = 0; index < definition.Cases.Count; index++)
            {
                source.Line($"{index} => {table.For(definition.Cases[index].Type).Read},");
            }

            source.Line($"_ => default({TypeName}),");
        }
    }

    public override void EmitWriter(SourceWriter source)
    {
        using (BeginWriter(source))
        using (source.Block("switch (value)"))
        {
            EmitCase(source, "case null:", "output.WriteNull()");
            for (int index = 0; index < definition.Cases.Count; index++)
            {
                DefinedType type = definition.Cases[index].Type;
                string guard = definition.Cases[index].ExcludesSubclasses
                    ? $" when ((object)value).GetType() == typeof({type.Name})"
                    : "";
                EmitCase(source, $"case {type.Name} case{index}{guard}:", table.For(type).Write($"case{index}"));
            }

            if (!definition.Cases.Any(option => option.Type.Name == TypeName && !option.ExcludesSubclasses))
            {
                EmitCase(source, "default:", $"{SourceFile.JsonOutput}.RefuseCase(value)");
            }
        }
    }

    private static void EmitCase(SourceWriter source, string label, string statement) => source.Continued(label, [statement, "break"], ";", ";");
}
