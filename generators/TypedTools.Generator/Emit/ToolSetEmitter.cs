using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>Writes what a type has once, however many tools it declares.</summary>
internal static class ToolSetEmitter
{
    private const string ToolSet = "global::TypedTools.ToolSet";
    private const string Contract = "global::TypedTools.IToolClass";
    private const string CreateTools = $"static {ToolSet} {Contract}.CreateTools(object? target) =>";

    public static SourceFile Emit(EquatableArray<ToolEntry> entries)
    {
        ToolHost host = entries[0].Host;
        string? contract = host.IsStatic ? null : Contract;
        return SourceFile.Create(host.Type, "Tools", contract, source => EmitMembers(source, host, entries));
    }

    private static void EmitMembers(SourceWriter source, ToolHost host, EquatableArray<ToolEntry> entries)
    {
        SourceFile.AllowUse(source, host.Warnings);

        // The analyzer reports a name that is taken twice. The first keeps it.
        string[] tools = entries
            .Where(entry => entry.IsValid)
            .GroupBy(entry => entry.ToolName)
            .Select(namesakes => ToolEmitter.ToolOf(namesakes.First(), "target"))
            .ToArray();
        bool needsInstance = host.BaseNeedsInstance || entries.Any(entry => !entry.IsStatic);
        if (needsInstance)
        {
            EmitInstanceSet(source, host, tools);
        }
        else
        {
            EmitSharedSet(source, host, tools);
        }
    }

    private static void EmitInstanceSet(SourceWriter source, ToolHost host, string[] tools)
    {
        EmitProperty(source, host, $"ToolRuntime::ToolMethod.ToolsOf<{host.Type.Name}>(this)", isStatic: false);
        EmitCreation(source, CreateTools, host, "target", tools);
        source.Gap();
        if (host.Printing is { } printing)
        {
            EmitPrinting(source, printing);
        }
    }

    private static void EmitSharedSet(SourceWriter source, ToolHost host, string[] tools)
    {
        string value = host.Holder + ".Value";
        EmitProperty(source, host, value, isStatic: true);
        if (!host.IsStatic)
        {
            source.Line($"{CreateTools} {value};");
            source.Gap();
        }

        source.Line(SourceFile.GeneratedCode);
        using SourceWriter.Scope holder = source.Block($"private static class {host.Holder}");
        EmitCreation(source, $"public static readonly {ToolSet} Value =", host, "null", tools);
    }

    private static void EmitProperty(SourceWriter source, ToolHost host, string value, bool isStatic)
    {
        if (host.SetProperty is { } property)
        {
            const string Summary = "All the tools of this type.";
            string declaration = $"{ToolSet} {property} => {value};";
            ToolEmitter.EmitProperty(source, host, Summary, isStatic, host.HidesInheritedSet, declaration);
        }
    }

    private static void EmitCreation(SourceWriter source, string start, ToolHost host, string target, string[] tools)
    {
        if (host.Base is null)
        {
            source.Continued($"{start} new {ToolSet}(", tools, ",", ");");
            return;
        }

        string inherit = $"ToolRuntime::ToolMethod.Inherit<{host.Base}>";
        source.Continued($"{start} {inherit}({target}, new {ToolSet}(", tools, ",", "));");
    }

    private static void EmitPrinting(SourceWriter source, RecordPrinting printing)
    {
        source.Line("/// <summary>Prints the record's own members, and not its tools.</summary>");
        string header = $"{printing.Modifiers} bool PrintMembers(global::System.Text.StringBuilder builder)";
        using SourceWriter.Scope method = source.Block(header);
        if (printing.Members.Count == 0)
        {
            source.Line(printing.HasBase ? "return base.PrintMembers(builder);" : "return false;");
            return;
        }

        if (printing.HasBase)
        {
            source.Guard("if (base.PrintMembers(builder))", "builder.Append(\", \");");
        }

        string separator = "";
        foreach (string name in printing.Members)
        {
            string label = Literals.Text($"{separator}{name} = ");
            source.Line($"builder.Append({label}).Append((object)this.{Names.Escape(name)});");
            separator = ", ";
        }

        source.Line("return true;");
    }
}
