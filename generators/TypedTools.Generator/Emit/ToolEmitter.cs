using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>Writes one tool: its property, and a nested class that holds all else, so that the user's type gains no state.</summary>
internal static class ToolEmitter
{
    private const string ToolResult = "global::TypedTools.ToolResult";
    private const string ValueTask = "global::System.Threading.Tasks.ValueTask";
    private const string Input = $"ref {SourceFile.JsonInput} input";

    public static SourceFile Emit(ToolModel tool) => SourceFile.Create(tool.Entry.Host.Type, tool.Entry.Property, null, source =>
    {
        ToolEntry entry = tool.Entry;
        string value = tool.Method is null ? SourceFile.Unfinished : ToolOf(entry, "this");
        string summary = tool.Method is null ? "A tool whose declaration has an error." : $"The tool <c>{entry.ToolName}</c>.";
        EmitProperty(source, entry.Host, summary, entry.IsStatic, entry.HidesInherited, $"global::TypedTools.Tool {entry.Property} => {value};");
        if (tool.Method is { } method)
        {
            EmitBinding(source, entry, method);
        }
    });

    public static string ToolOf(ToolEntry entry, string target) => $"{entry.Binding}.Instance.{(entry.IsStatic ? "Tool" : $"For({target})")}";

    public static void EmitProperty(SourceWriter source, ToolHost host, string summary, bool isStatic, bool hidesInherited, string declaration)
    {
        source.Line($"/// <summary>{summary}</summary>");
        source.Line(SourceFile.GeneratedCode);
        if (!isStatic)
        {
            source.Line("[global::System.Text.Json.Serialization.JsonIgnore]");
            source.Line("[global::System.Runtime.Serialization.IgnoreDataMember]");
        }

        source.Line($"public {(hidesInherited ? "new " : "")}{(isStatic ? "static " : host.IsStruct ? "readonly " : "")}{declaration}");
        source.Gap();
    }

    private static void EmitBinding(SourceWriter source, ToolEntry entry, MethodModel method)
    {
        var input = new CodecTable(method.Input);
        CodecTable? output = method.Result.Output is { } table ? new(table) : null;
        SourceFile.AllowUse(source, method.Input, method.Result.Output);
        source.Line(SourceFile.GeneratedCode);
        using SourceWriter.Scope binding = source.Block($"private sealed class {entry.Binding} : ToolRuntime::ToolMethod");
        source.Line($"public static readonly {entry.Binding} Instance = new();");
        source.Gap();
        using (source.Indent($"private {entry.Binding}() : base("))
        {
            source.Line($"name: {Literals.Text(entry.ToolName)},");
            source.Line($"description: {Literals.Text(method.Description)},");
            source.Line($"schema: {SourceFile.Utf8(input.DescribeRoot())},");
            source.Line($"outputSchema: {(output is null ? "default" : SourceFile.Utf8(output.DescribeRoot()))},");
            source.Line($"strict: {(method.IsStrict ? "true" : "false")})");
        }

        source.Continued("{", [.. method.Settings.Select(setting => $"{setting.Name} = {setting.Value};")], "", "");
        source.Line("}");
        source.Gap();
        EmitInvoke(source, entry, method);
        source.Line($"protected override void Check({Input}) => Input.ReadArguments(ref input);");
        source.Gap();
        source.Line($"protected override void Rewrite({Input}, ref {SourceFile.JsonOutput} output) => Input.WriteArguments(ref output, Input.ReadArguments(ref input));");
        source.Gap();
        using (source.Block("private struct Arguments"))
        {
            foreach (MemberModel member in ((ObjectDefinition)method.Input.Definitions[0]).Members)
            {
                source.Line($"public {member.Storage.Name} {member.Name};");
            }
        }

        using (source.Block("private static class Input"))
        {
            input.Emit(source, withWriters: true);
        }

        if (output is not null)
        {
            using SourceWriter.Scope block = source.Block("private static class Output");
            output.Emit(source, withWriters: true);
            source.Line($"public static {ToolResult} ToResult({method.Result.Type} result) => FromValue<{method.Result.Type}>(result, {output.Root.Writer});");
        }
    }

    private static void EmitInvoke(SourceWriter source, ToolEntry entry, MethodModel method)
    {
        using SourceWriter.Scope block = source.Block(
            $"protected override {ValueTask}<{ToolResult}> InvokeAsync({Input}, object? target, global::TypedTools.ToolContext context, global::System.Threading.CancellationToken cancellationToken)");
        source.Line("var arguments = Input.ReadArguments(ref input);");
        source.Guard("if (!input.End())", "return default;");
        string owner = entry.IsStatic ? entry.Host.Type.Name : $"GetInstance<{entry.Host.Type.Name}>(target, context)";
        string call = $"{owner}.{method.Name}({string.Join(", ", method.Parameters.Select(Pass))})";
        ResultModel result = method.Result;
        if (result is { Kind: ResultKind.Nothing, Awaiting: Awaiting.None })
        {
            source.Line(call + ";");
            source.Line("return new(Done);");
            return;
        }

        string convert = result.Kind == ResultKind.Value ? "Output.ToResult" : "From" + result.Kind;
        string running = result.Awaiting switch
        {
            Awaiting.Task => $"new {ValueTask}{(result.Kind == ResultKind.Nothing ? "" : $"<{result.Type}>")}(result)",
            Awaiting.AsyncEnumerable => "global::System.Linq.AsyncEnumerable.ToListAsync(result, cancellationToken)",
            _ => "result",
        };
        source.Line($"var result = {call};");
        source.Line(result.Awaiting == Awaiting.None ? $"return new({convert}(result));"
            : result.Kind == ResultKind.Nothing ? $"return AwaitAsync({running});"
            : $"return AwaitAsync({running}, static value => {convert}(value));");
    }

    private static string Pass(ParameterModel parameter) => parameter.Source switch
    {
        ParameterSource.Model when parameter.IsSpan => $"({parameter.Type})arguments.{parameter.Operand}",
        ParameterSource.Model => $"{(parameter.IsByReference ? "in " : "")}arguments.{parameter.Operand}",
        ParameterSource.Cancellation => "cancellationToken",
        ParameterSource.Context => "context",
        _ => parameter.IsOptional ? $"({parameter.Type}){LookUp(parameter)}" : $"RequireService<{parameter.Type}>({LookUp(parameter)}, {parameter.Operand ?? "null"}, context)",
    };

    private static string LookUp(ParameterModel parameter) =>
        parameter.Source == ParameterSource.Services ? "context.Services"
        : parameter.Operand is null ? $"context.Services?.GetService(typeof({parameter.Type}))"
        : $"(context.Services as global::Microsoft.Extensions.DependencyInjection.IKeyedServiceProvider)?.GetKeyedService(typeof({parameter.Type}), {parameter.Operand})";
}
