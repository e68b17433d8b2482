using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

internal sealed class UnionCodec(UnionDefinition definition, CodecTable table) : MethodCodec(definition)
{
    private readonly string _cases = "CasesOf" + definition.Id;

    public override Schema Describe()
    {
        IEnumerable<string> cases = definition.Cases.Select(option => table.Describe(option.Type).ToString());
        var schema = new Schema { ["anyOf"] = JsonText.Array(cases) };
        return schema.Describe(definition.Description);
    }

    public override void EmitFields(SourceWriter source)
    {
        if (table.IsInput)
        {
            source.Line($"{ShapeDeclaration}.Required({Literals.Text(definition.Discriminator)});");
            source.Gap();
            EnumCodec.EmitShape(source, _cases, Tags(), isUInt64: false);
        }
    }

    public override void EmitReader(SourceWriter source)
    {
        int untagged = definition.Cases.ToList().FindIndex(option => option.Tag is null);
        string peek = $"input.PeekCase({Shape}, {_cases}, whenAbsent: {Literals.Number(untagged)})";
        using SourceWriter.Scope method = BeginReader(source);
        using SourceWriter.Scope choice = source.Block($"return {peek} switch", closing: "};");
        for (int index = 0; index < definition.Cases.Count; index++)
        {
            Codec codec = table.For(definition.Cases[index].Type);
            source.Line($"{index} => {codec.Read},");
        }

        source.Line($"_ => default({TypeName}),");
    }

    public override void EmitWriter(SourceWriter source)
    {
        using SourceWriter.Scope method = BeginWriter(source);
        using SourceWriter.Scope choice = source.Block("switch (value)");
        EmitCase(source, "case null:", "output.WriteNull()");
        foreach (UnionCase option in definition.Cases)
        {
            DefinedType type = option.Type;
            string local = "as" + type.Id;

            // The cast reaches past a GetType of the user's own.
            string guard = option.ExcludesSubclasses ? $" when ((object)value).GetType() == typeof({type.Name})" : "";
            EmitCase(source, $"case {type.Name} {local}{guard}:", table.For(type).Write(local));
        }

        bool takesEveryValue = definition.Cases.Any(each => each.Type.Name == TypeName && !each.ExcludesSubclasses);
        if (!takesEveryValue)
        {
            EmitCase(source, "default:", $"{SourceFile.JsonOutput}.RefuseCase(value)");
        }
    }

    private static void EmitCase(SourceWriter source, string label, string statement) =>
        source.Continued(label, [statement, "break"], separator: ";", end: ";");

    /// <summary>Each discriminator, with the number of its case.</summary>
    private IEnumerable<EnumValue> Tags()
    {
        for (int index = 0; index < definition.Cases.Count; index++)
        {
            if (definition.Cases[index].Tag is { } tag)
            {
                yield return new EnumValue(tag.Text, index, Description: "");
            }
        }
    }
}
