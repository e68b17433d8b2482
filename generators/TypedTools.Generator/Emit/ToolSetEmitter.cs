using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>Writes what a type has once, however many tools it declares.</summary>
internal static class ToolSetEmitter
{
    private const string ToolSet = "global::TypedTools.ToolSet";
    private const string Contract = "global::TypedTools.IToolClass";

    public static SourceFile Emit(EquatableArray<ToolEntry> entries)
    {
        ToolHost host = entries[0].Host;
        bool isShared = !host.BaseNeedsInstance && entries.All(entry => entry.IsStatic);
        return SourceFile.Create(host.Type, "Tools", host.IsStatic ? null : Contract, source => EmitMembers(source, host, entries, isShared));
    }

    private static void EmitMembers(SourceWriter source, ToolHost host, EquatableArray<ToolEntry> entries, bool isShared)
    {
        if (host.SetProperty is { } property)
        {
            string value = isShared ? host.Holder + ".Value" : $"ToolRuntime::ToolMethod.ToolsOf<{host.Type.Name}>(this)";
            ToolEmitter.EmitProperty(source, host, "All the tools of this type.", isShared, host.HidesInheritedSet, $"{ToolSet} {property} => {value};");
        }

        // The analyzer reports a name that is taken twice. The first keeps it.
        HashSet<string> names = [];
        string[] tools = [.. entries.Where(entry => entry.IsValid && names.Add(entry.ToolName)).Select(entry => ToolEmitter.ToolOf(entry, "target"))];
        string create = host.Base is null ? $"new {ToolSet}(" : $"ToolRuntime::ToolMethod.Inherit<{host.Base}>({(isShared ? "null" : "target")}, new {ToolSet}(";
        string end = host.Base is null ? ");" : "));";
        string implementation = $"static {ToolSet} {Contract}.CreateTools(object? target) =>";
        if (!isShared)
        {
            source.Continued($"{implementation} {create}", tools, ",", end);
            source.Gap();
            EmitPrinting(source, host.Printing);
            return;
        }

        if (!host.IsStatic)
        {
            source.Line($"{implementation} {host.Holder}.Value;");
            source.Gap();
        }

        source.Line(SourceFile.GeneratedCode);
        using SourceWriter.Scope holder = source.Block($"private static class {host.Holder}");
        source.Continued($"public static readonly {ToolSet} Value = {create}", tools, ",", end);
    }

    private static void EmitPrinting(SourceWriter source, RecordPrinting? printing)
    {
        if (printing is null)
        {
            return;
        }

        source.Line("/// <summary>Prints the record's own members, and not its tools.</summary>");
        using SourceWriter.Scope method = source.Block($"{printing.Modifiers} bool PrintMembers(global::System.Text.StringBuilder builder)");
        if (printing.HasBase && printing.Members.Count > 0)
        {
            source.Guard("if (base.PrintMembers(builder))", "builder.Append(\", \");");
        }

        for (int i = 0; i < printing.Members.Count; i++)
        {
            string name = printing.Members[i];
            source.Line($"builder.Append({Literals.Text($"{(i == 0 ? "" : ", ")}{name} = ")}).Append((object)this.{Names.Escape(name)});");
        }

        source.Line($"return {(printing.Members.Count > 0 ? "true" : printing.HasBase ? "base.PrintMembers(builder)" : "false")};");
    }
}
