using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>
/// Writes one tool: its property, and a nested class that holds all else, so that the user's type gains no state.
/// </summary>
internal static class ToolEmitter
{
    public const string ToolResult = "global::TypedTools.ToolResult";
    public const string InputParameter = $"ref {SourceFile.JsonInput} input";

    private const string OutputParameter = $"ref {SourceFile.JsonOutput} output";

    public static SourceFile Emit(ToolModel tool)
    {
        ToolEntry entry = tool.Entry;
        CodecTable? input = CodecsOf(tool.Method?.Input, entry, "Input");
        CodecTable? output = CodecsOf(tool.Method?.Result.Output, entry, "Output");
        return SourceFile.Create(entry.Host.Type, entry.Property, contract: null, EmitMembers, input, output);

        void EmitMembers(SourceWriter source)
        {
            EmitToolProperty(source, tool);
            if (tool.Method is { } method)
            {
                EmitBinding(source, entry, method, input!, output);
            }
        }
    }

    public static string ToolOf(ToolEntry entry, string target) =>
        entry.IsStatic ? $"{entry.Binding}.Instance.Tool" : $"{entry.Binding}.Instance.For({target})";

    public static void EmitProperty(
        SourceWriter source,
        ToolHost host,
        string summary,
        bool isStatic,
        bool hidesInherited,
        string declaration)
    {
        source.Line($"/// <summary>{summary}</summary>");
        source.Line(SourceFile.GeneratedCode);
        if (!isStatic)
        {
            source.Line("[global::System.Text.Json.Serialization.JsonIgnore]");
            source.Line("[global::System.Runtime.Serialization.IgnoreDataMember]");
        }

        string modifiers = hidesInherited ? "public new" : "public";
        if (isStatic)
        {
            modifiers += " static";
        }
        else if (host.IsStruct)
        {
            modifiers += " readonly";
        }

        source.Line($"{modifiers} {declaration}");
        source.Gap();
    }

    private static CodecTable? CodecsOf(TypeTable? table, ToolEntry entry, string name) =>
        table is null ? null : new CodecTable(table, $"{entry.Host.Type.Name}.{entry.Binding}.{name}");

    private static void EmitToolProperty(SourceWriter source, ToolModel tool)
    {
        (ToolEntry entry, MethodModel? method) = tool;
        string value = method is null ? SourceFile.Unfinished : ToolOf(entry, "this");
        string summary = method is null
            ? "A tool whose declaration has an error."
            : $"The tool <c>{entry.ToolName}</c>.";
        string declaration = $"global::TypedTools.Tool {entry.Property} => {value};";
        EmitProperty(source, entry.Host, summary, entry.IsStatic, entry.HidesInherited, declaration);
    }

    private static void EmitBinding(
        SourceWriter source,
        ToolEntry entry,
        MethodModel method,
        CodecTable input,
        CodecTable? output)
    {
        SourceFile.AllowUse(source, method.Input, method.Result.Output);
        source.Line(SourceFile.GeneratedCode);
        string header = $"private sealed class {entry.Binding} : ToolRuntime::ToolMethod";
        using SourceWriter.Scope binding = source.Block(header);
        source.Line($"public static readonly {entry.Binding} Instance = new();");
        source.Gap();
        EmitConstructor(source, entry, method, input, output);
        InvocationEmitter.Emit(source, entry, method);
        EmitCheckAndRewrite(source);
        EmitArguments(source, method.Input);
        using (source.Block("private static class Input"))
        {
            input.Emit(source);
        }

        if (output is not null)
        {
            EmitOutput(source, output, method.Result.Type);
        }
    }

    private static void EmitConstructor(
        SourceWriter source,
        ToolEntry entry,
        MethodModel method,
        CodecTable input,
        CodecTable? output)
    {
        string schema = SourceFile.Utf8(input.DescribeRoot());
        string outputSchema = output is null ? "default" : SourceFile.Utf8(output.DescribeRoot());
        string isStrict = method.IsStrict ? "true" : "false";
        using (source.Indent($"private {entry.Binding}() : base("))
        {
            source.Line($"name: {Literals.Text(entry.ToolName)},");
            source.Line($"description: {Literals.Text(method.Description)},");
            source.Line($"schema: {schema},");
            source.Line($"outputSchema: {outputSchema},");
            source.Line($"strict: {isStrict})");
        }

        using (source.Indent("{"))
        {
            foreach (Setting setting in method.Settings)
            {
                source.Line($"{setting.Name} = {setting.Value};");
            }
        }

        source.Line("}");
        source.Gap();
    }

    private static void EmitCheckAndRewrite(SourceWriter source)
    {
        const string Read = "Input.ReadArguments(ref input)";
        const string Write = $"Input.WriteArguments(ref output, {Read})";
        source.Line($"protected override void Check({InputParameter}) => {Read};");
        source.Gap();
        source.Line($"protected override void Rewrite({InputParameter}, {OutputParameter}) => {Write};");
        source.Gap();
    }

    private static void EmitArguments(SourceWriter source, TypeTable input)
    {
        var arguments = (ObjectDefinition)input.Definitions[0];
        using SourceWriter.Scope block = source.Block("private struct Arguments");
        foreach (MemberModel member in arguments.Members)
        {
            source.Line($"public {member.Storage.Name} {member.Name};");
        }
    }

    private static void EmitOutput(SourceWriter source, CodecTable output, string type)
    {
        using SourceWriter.Scope block = source.Block("private static class Output");
        output.Emit(source);
        string conversion = $"FromValue<{type}>(result, {output.Root.Writer})";
        source.Line($"public static {ToolResult} ToResult({type} result) => {conversion};");
    }
}
