using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>Makes an object and gets at its members, directly where C# allows it and through accessors where it does not.</summary>
internal sealed class MemberAccess(ObjectDefinition definition, CodecTable table)
{
    private const string CompilerServices = "global::System.Runtime.CompilerServices";

    private readonly List<Accessor> _accessors =
        [.. definition.Members.SelectMany(member => new[] { member.Getter, member.Setter }).Append(definition.Constructor).OfType<Accessor>().Distinct()];

    private string Target => definition.IsValueType ? "ref value" : "value";

    public static string IsDefault(MemberModel member, string value) => $"global::System.Collections.Generic.EqualityComparer<{member.Storage.Name}>.Default.Equals({value}, default)";

    public string Get(MemberModel member) => member.Getter is { } getter ? Call(getter, Target) : "value." + member.Name;

    public void EmitAccessors(SourceWriter source)
    {
        foreach (Accessor accessor in _accessors)
        {
            source.Gap();
            using SourceWriter.Scope? generic = accessor.Generics is { } generics ? source.Block($"private static class {NameOf(accessor)}{generics.Parameters}{generics.Constraints}") : null;
            string name = accessor.Kind == AccessorKind.Constructor ? "" : $", Name = {Literals.Text(accessor.Target)}";
            source.Line($"[{CompilerServices}.UnsafeAccessor({CompilerServices}.UnsafeAccessorKind.{accessor.Kind}{name})]");
            source.Line($"public static extern {accessor.Returns} {(generic is null ? NameOf(accessor) : "Access")}({accessor.Parameters});");
        }
    }

    /// <summary>Writes the statements that make the object from the locals, and return it.</summary>
    public void EmitConstruction(SourceWriter source, string[] locals)
    {
        List<MemberModel> members = [.. definition.Members];
        string arguments = string.Join(", ", definition.ConstructorArguments.Select(argument =>
            argument.Member is null ? argument.Fallback : locals[members.FindIndex(member => member.Name == argument.Member)]));
        string creation = definition.IsTuple ? $"({arguments})" : definition.Constructor is { } constructor ? Call(constructor, arguments) : $"new {definition.Name}({arguments})";

        bool IsLater(MemberModel member) => member.Assignment is Assignment.Later or Assignment.LaterIfGiven;
        int[] later = [.. Enumerable.Range(0, members.Count).Where(index => IsLater(members[index]))];
        int[] initialized = [.. Enumerable.Range(0, members.Count).Where(index => members[index].Assignment == Assignment.Initializer)];
        string start = (later.Length == 0 ? "return " : "var value = ") + creation;
        if (initialized.Length == 0)
        {
            source.Line(start + ";");
        }
        else
        {
            using SourceWriter.Scope initializer = source.Block(start, "};");
            foreach (int index in initialized)
            {
                source.Line($"{members[index].Name} = {locals[index]},");
            }
        }

        foreach (int index in later)
        {
            EmitAssignment(source, members[index], index, locals[index]);
        }

        if (later.Length > 0)
        {
            source.Line("return value;");
        }
    }

    private void EmitAssignment(SourceWriter source, MemberModel member, int index, string local)
    {
        string assignment = member.Setter switch
        {
            null => $"value.{member.Name} = {local};",
            { Kind: AccessorKind.Field } field => $"{Call(field, Target)} = {local};",
            var setter => Call(setter, $"{Target}, {local}") + ";",
        };
        if (member.Assignment == Assignment.Later)
        {
            source.Line(assignment);
            return;
        }

        source.Guard($"if (members.Has({index}))", assignment);
        if (member.Presence == Presence.RequiredUnlessPreset)
        {
            source.Guard($"if (!members.Has({index}) && {IsDefault(member, Get(member))})", $"input.RefuseMissing({Literals.Text(member.JsonName)}, {table.For(member.Type).Reader});");
        }
    }

    private string NameOf(Accessor accessor) => $"{(accessor.Kind == AccessorKind.Constructor ? "New" : accessor.Target)}_Of{definition.Id}";

    private string Call(Accessor accessor, string arguments) => $"{NameOf(accessor)}{(accessor.Generics is { } generics ? generics.Arguments + ".Access" : "")}({arguments})";
}
