using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

internal sealed class ObjectCodec : MethodCodec
{
    private readonly ObjectDefinition _definition;
    private readonly CodecTable _table;
    private readonly MemberAccess _access;
    private readonly string[] _locals;

    public ObjectCodec(ObjectDefinition definition, CodecTable table)
        : base(definition)
    {
        _definition = definition;
        _table = table;
        _access = new(definition, table);
        HashSet<string> taken = ["input", "members", "value", "_"];
        _locals = [.. definition.Members.Select(member => Names.Escape(Names.Unique(Names.CamelCase(member.Name.TrimStart('@')), taken.Add)))];
    }

    private EquatableArray<MemberModel> Members => _definition.Members;

    public override Schema Describe()
    {
        var properties = new Schema();
        List<string> required = [];
        if (_definition.Tag is { } tag)
        {
            properties[JsonText.Escape(tag.Name)] = $$"""{"type":"{{(tag.IsNumber ? "integer" : "string")}}","enum":[{{tag.Json}}]}""";
            required.Add(tag.Name);
        }

        foreach (MemberModel member in Members)
        {
            properties[JsonText.Escape(member.JsonName)] = Describe(member).ToString();
        }

        required.AddRange(Members.Where(member => member.Presence is Presence.Required or Presence.RequiredUnlessPreset).Select(member => member.JsonName));
        Schema schema = Schema.OfType("object").Describe(_definition.Description);
        schema["properties"] = properties.ToString();
        schema["required"] = required.Count == 0 ? null : JsonText.Array(required.Select(JsonText.Quote));
        schema["additionalProperties"] = _table.IsInput ? "false" : null;
        return schema;
    }

    public override void EmitFields(SourceWriter source)
    {
        if (_table.IsInput)
        {
            IEnumerable<string> ignored = _definition.Tag is { } tag ? [tag.Name, .. _definition.IgnoredNames] : _definition.IgnoredNames;
            source.Continued(
                $"public static readonly ToolRuntime::ObjectShape {Shape} = new ToolRuntime::ObjectShape()",
                [.. Members.Select(member => $".{ShapeMethod(member)}({Literals.Text(member.JsonName)})"), .. ignored.Select(name => $".Ignored({Literals.Text(name)})")],
                "",
                ";");
            for (int index = 0; index < Members.Count; index++)
            {
                Checks(index)?.EmitFields(source);
            }
        }

        _access.EmitAccessors(source);
    }

    public override void EmitReader(SourceWriter source)
    {
        using SourceWriter.Scope method = BeginReader(source);
        for (int index = 0; index < Members.Count; index++)
        {
            source.Line($"{Members[index].Storage.Name} {_locals[index]} = {Members[index].Initial};");
        }

        source.Line($"var members = input.BeginObject({Shape});");
        if (Members.Count == 0)
        {
            source.Line("input.NextMember(ref members);");
        }
        else
        {
            EmitLoop(source);
        }

        source.Guard("if (!input.IsSound(members))", "return default;");
        _access.EmitConstruction(source, _locals);
    }

    public override void EmitWriter(SourceWriter source)
    {
        using SourceWriter.Scope method = BeginWriter(source);
        if (!_definition.IsValueType)
        {
            using SourceWriter.Scope check = source.Block("if (value is null)");
            source.Line("output.WriteNull();");
            source.Line("return;");
        }

        source.Line("output.BeginObject();");
        if (_definition.Tag is { } tag)
        {
            EmitMember(source, tag.Name, tag.IsNumber ? $"output.WriteNumber({tag.Text})" : $"output.WriteString({Literals.Text(tag.Text)})");
        }

        foreach (MemberModel member in Members)
        {
            string value = _access.Get(member);
            using SourceWriter.Scope? condition = member.Omission switch
            {
                Omission.WhenNull => source.Block($"if ({value} is not null)"),
                Omission.WhenDefault => source.Block($"if (!{MemberAccess.IsDefault(member, value)})"),
                _ => null,
            };
            EmitMember(source, member.JsonName, _table.For(member.Storage).Write(value));
        }

        source.Line("output.EndObject();");
    }

    private static string ShapeMethod(MemberModel member) => member.Presence == Presence.RequiredUnlessPreset ? nameof(Presence.Defaulted) : member.Presence.ToString();

    private static void EmitMember(SourceWriter source, string name, string write)
    {
        source.Line($"output.WriteName({Literals.Text(JsonText.Escape(name))}u8);");
        source.Line(write + ";");
    }

    private ConstraintCodec? Checks(int index) => Members[index].Constraints.Count == 0 ? null : new(Members[index], $"PatternOf{_definition.Id}_{index}");

    private Schema Describe(MemberModel member)
    {
        Schema schema = _table.Describe(member.Type.NonNull);
        ConstraintCodec.AddTo(schema, member);
        schema = member.Type is NullableType ? schema.OrNull() : schema;
        if (member.Description.Length > 0)
        {
            schema.Describe(member.Description + (_table.For(member.Type.NonNull) as EnumCodec)?.Legend);
        }

        schema["default"] = member.DefaultJson ?? schema["default"];
        return schema;
    }

    private void EmitLoop(SourceWriter source)
    {
        using SourceWriter.Scope loop = source.Block("while (input.NextMember(ref members))");
        using SourceWriter.Scope choice = source.Block("switch (members.Index)");
        for (int index = 0; index < Members.Count; index++)
        {
            using SourceWriter.Scope label = source.Indent($"case {index}:");
            source.Line($"{_locals[index]} = {_table.For(Members[index].Type).Read};");
            Checks(index)?.EmitChecks(source, _locals[index]);
            source.Line("break;");
        }
    }
}
