using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>
/// Makes an object and gets at its members, directly where C# allows it and through accessors where it does not.
/// </summary>
internal sealed class MemberAccess(ObjectDefinition definition, CodecTable table)
{
    private const string CompilerServices = "global::System.Runtime.CompilerServices";

    private readonly List<Accessor> _accessors = AccessorsOf(definition);

    private string Target => definition.IsValueType ? "ref value" : "value";

    public static string IsDefault(MemberModel member, string value) =>
        $"global::System.Collections.Generic.EqualityComparer<{member.Storage.Name}>.Default.Equals({value}, default)";

    /// <summary>Tells a reader of generated code which member a number stands for.</summary>
    public static string NameComment(MemberModel member) => "// " + JsonText.Escape(member.JsonName);

    public string Get(MemberModel member) =>
        member.Getter is { } getter ? Call(getter, Target) : "value." + member.Name;

    /// <summary>Writes the accessors that are declared beside their callers.</summary>
    public void EmitAccessors(SourceWriter source)
    {
        foreach (Accessor accessor in _accessors.Where(each => each.Generics?.Home is null))
        {
            source.Gap();
            if (accessor.Generics is null)
            {
                EmitAccessor(source, accessor, NameOf(accessor));
            }
            else
            {
                EmitClass(source, accessor, visibility: "private");
            }
        }
    }

    /// <summary>Writes the other accessors, at the top level of the file.</summary>
    public void EmitOutlyingAccessors(SourceWriter source)
    {
        foreach (Accessor accessor in _accessors)
        {
            switch (accessor.Generics?.Home)
            {
                case { Type: { } type }:
                    SourceFile.AddTo(source, type, contract: null, inner => EmitClass(inner, accessor, "private"));
                    break;
                case not null:
                    EmitClass(source, accessor, visibility: "file");
                    break;
            }
        }
    }

    /// <summary>Writes the statements that make the object from the locals, and return it.</summary>
    public void EmitConstruction(SourceWriter source, string[] locals)
    {
        int[] later = IndexesOf(Assignment.Later, Assignment.LaterIfGiven);
        if (later.Length == 0)
        {
            EmitCreation(source, "return ", locals);
            return;
        }

        EmitCreation(source, "var value = ", locals);
        foreach (int index in later)
        {
            EmitAssignment(source, index, locals[index]);
        }

        source.Line("return value;");
    }

    private static List<Accessor> AccessorsOf(ObjectDefinition definition) => definition.Members
        .SelectMany(member => new[] { member.Getter, member.Setter })
        .Append(definition.Constructor)
        .OfType<Accessor>()
        .Distinct()
        .ToList();

    private static void EmitAccessor(SourceWriter source, Accessor accessor, string method)
    {
        string kind = $"{CompilerServices}.UnsafeAccessorKind.{accessor.Kind}";
        string name = accessor.Kind == AccessorKind.Constructor ? "" : $", Name = {Literals.Text(accessor.Target)}";
        source.Line($"[{CompilerServices}.UnsafeAccessor({kind}{name})]");
        source.Line($"public static extern {accessor.Returns} {method}({accessor.Parameters});");
    }

    private int[] IndexesOf(params Assignment[] kinds) => Enumerable.Range(0, definition.Members.Count)
        .Where(index => Array.IndexOf(kinds, definition.Members[index].Assignment) >= 0)
        .ToArray();

    private void EmitCreation(SourceWriter source, string prefix, string[] locals)
    {
        string statement = prefix + Creation(locals);
        int[] initialized = IndexesOf(Assignment.Initializer);
        if (initialized.Length == 0)
        {
            source.Line(statement + ";");
            return;
        }

        using SourceWriter.Scope initializer = source.Block(statement, closing: "};");
        foreach (int index in initialized)
        {
            source.Line($"{definition.Members[index].Name} = {locals[index]},");
        }
    }

    private string Creation(string[] locals)
    {
        List<MemberModel> members = [.. definition.Members];
        string arguments = string.Join(", ", definition.ConstructorArguments.Select(ValueOf));
        return definition switch
        {
            { IsTuple: true } => $"({arguments})",
            { Constructor: { } constructor } => Call(constructor, arguments),
            _ => $"new {definition.Name}({arguments})",
        };

        string ValueOf(ConstructorArgument argument) => argument.Member is null
            ? argument.Fallback
            : locals[members.FindIndex(member => member.Name == argument.Member)];
    }

    private void EmitAssignment(SourceWriter source, int index, string local)
    {
        MemberModel member = definition.Members[index];
        string assignment = member.Setter switch
        {
            null => $"value.{member.Name} = {local};",
            { Kind: AccessorKind.Field } field => $"{Call(field, Target)} = {local};",
            { } setter => Call(setter, $"{Target}, {local}") + ";",
        };
        if (member.Assignment == Assignment.Later)
        {
            source.Line(assignment);
            return;
        }

        source.Guard($"if (members.Has({index})) {NameComment(member)}", assignment);
        if (member.Presence == Presence.RequiredUnlessPreset)
        {
            string isUnset = IsDefault(member, Get(member));
            string reader = table.For(member.Type).Reader;
            source.Guard(
                $"if (!members.Has({index}) && {isUnset})",
                $"input.RefuseMissing({Literals.Text(member.JsonName)}, {reader});");
        }
    }

    private void EmitClass(SourceWriter source, Accessor accessor, string visibility)
    {
        Generics generics = accessor.Generics!;
        string header = $"{visibility} static class {NameOf(accessor)}{generics.Parameters}{generics.Constraints}";
        using SourceWriter.Scope block = source.Block(header);
        EmitAccessor(source, accessor, "Access");
    }

    private string NameOf(Accessor accessor)
    {
        string action = accessor.Kind == AccessorKind.Constructor ? "New" : accessor.Target;
        string name = $"{action}_Of{definition.Id}";

        // Other tools may declare theirs in the same home.
        return accessor.Generics?.Home is null ? name : $"{name}_{table.Fingerprint}";
    }

    private string Call(Accessor accessor, string arguments) => accessor.Generics is { } generics
        ? $"{generics.Home?.Qualifier}{NameOf(accessor)}{generics.Arguments}.Access({arguments})"
        : $"{NameOf(accessor)}({arguments})";
}
