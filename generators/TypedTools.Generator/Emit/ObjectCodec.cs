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
        _access = new MemberAccess(definition, table);
        _locals = NameLocals(definition.Members);
    }

    private EquatableArray<MemberModel> Members => _definition.Members;

    public override Schema Describe()
    {
        var properties = new Schema();
        List<string> required = [];
        if (_definition.Tag is { } tag)
        {
            properties[JsonText.Escape(tag.Name)] = Describe(tag).ToString();
            required.Add(tag.Name);
        }

        foreach (MemberModel member in Members)
        {
            properties[JsonText.Escape(member.JsonName)] = Describe(member).ToString();
            if (member.Presence is Presence.Required or Presence.RequiredUnlessPreset)
            {
                required.Add(member.JsonName);
            }
        }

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
            EmitShape(source);
            for (int index = 0; index < Members.Count; index++)
            {
                ConstraintsOf(index)?.EmitFields(source);
            }
        }

        _access.EmitAccessors(source);
    }

    public void EmitOutlyingAccessors(SourceWriter source) => _access.EmitOutlyingAccessors(source);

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
            EmitMember(source, tag.Name, Write(tag));
        }

        foreach (MemberModel member in Members)
        {
            EmitMember(source, member);
        }

        source.Line("output.EndObject();");
    }

    private static string[] NameLocals(EquatableArray<MemberModel> members)
    {
        HashSet<string> taken = ["input", "members", "value", "_"];
        string[] locals = new string[members.Count];
        for (int index = 0; index < members.Count; index++)
        {
            string wanted = Names.CamelCase(members[index].Name.TrimStart('@'));
            string unique = Names.Unique(wanted, taken.Add);
            locals[index] = Names.Escape(unique);
        }

        return locals;
    }

    private static Schema Describe(Tag tag)
    {
        Schema schema = Schema.OfType(tag.IsNumber ? "integer" : "string");
        schema["enum"] = $"[{tag.Json}]";
        return schema;
    }

    private static string Write(Tag tag) =>
        tag.IsNumber ? $"output.WriteNumber({tag.Text})" : $"output.WriteString({Literals.Text(tag.Text)})";

    private static string ShapeMethod(MemberModel member) => member.Presence switch
    {
        Presence.Required => "Required",
        Presence.Optional => "Optional",
        _ => "Defaulted",
    };

    private static void EmitMember(SourceWriter source, string name, string write)
    {
        string literal = Literals.Text(JsonText.Escape(name));
        source.Line($"output.WriteName({literal}u8);");
        source.Line(write + ";");
    }

    private void EmitMember(SourceWriter source, MemberModel member)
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

    private void EmitShape(SourceWriter source)
    {
        List<string> calls = [.. Members.Select(member => ShapeCall(ShapeMethod(member), member.JsonName))];
        if (_definition.Tag is { } tag)
        {
            calls.Add(ShapeCall("Ignored", tag.Name));
        }

        calls.AddRange(_definition.IgnoredNames.Select(name => ShapeCall("Ignored", name)));
        source.Continued(ShapeDeclaration, calls, separator: "", end: ";");

        static string ShapeCall(string method, string name) => $".{method}({Literals.Text(name)})";
    }

    private ConstraintCodec? ConstraintsOf(int index) => Members[index].Constraints.Count == 0
        ? null
        : new ConstraintCodec(Members[index], patternField: $"PatternOf{_definition.Id}_{index}");

    private Schema Describe(MemberModel member)
    {
        Schema schema = _table.Describe(member.Type.NonNull);
        ConstraintCodec.AddTo(schema, member);
        if (member.Type is NullableType)
        {
            schema = schema.OrNull();
        }

        if (member.Description.Length > 0)
        {
            var asEnum = _table.For(member.Type.NonNull) as EnumCodec;
            schema.Describe(member.Description + asEnum?.Legend);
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
            using SourceWriter.Scope label = source.Indent($"case {index}: {MemberAccess.NameComment(Members[index])}");
            source.Line($"{_locals[index]} = {_table.For(Members[index].Type).Read};");
            ConstraintsOf(index)?.EmitChecks(source, _locals[index]);
            source.Line("break;");
        }
    }
}
