using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>Writes the part of a binding that calls the user's method and hands back its result.</summary>
internal static class InvocationEmitter
{
    private const string ValueTask = "global::System.Threading.Tasks.ValueTask";
    private const string UnsafeAccessor = "global::System.Runtime.CompilerServices.UnsafeAccessor";
    private const string AccessorName = "CallMarkedMethod";
    private const string KeyedProvider = "global::Microsoft.Extensions.DependencyInjection.IKeyedServiceProvider";

    private const string Signature = $"protected override {ValueTask}<{ToolEmitter.ToolResult}> InvokeAsync("
        + $"{ToolEmitter.InputParameter}, "
        + "object? target, "
        + "global::TypedTools.ToolContext context, "
        + "global::System.Threading.CancellationToken cancellationToken)";

    public static void Emit(SourceWriter source, ToolEntry entry, MethodModel method)
    {
        EmitInvoke(source, entry, method);
        if (method.ExactCall is { } call)
        {
            EmitAccessor(source, call, entry.IsStatic);
        }
    }

    private static void EmitAccessor(SourceWriter source, ExactCall call, bool isStatic)
    {
        string kind = isStatic ? "StaticMethod" : "Method";
        source.Line("// A plain call might not reach the marked method.");
        source.Line($"[{UnsafeAccessor}({UnsafeAccessor}Kind.{kind}, Name = {Literals.Text(call.Method)})]");
        source.Line($"private static extern {call.Returns} {AccessorName}({call.Parameters});");
        source.Gap();
    }

    private static void EmitInvoke(SourceWriter source, ToolEntry entry, MethodModel method)
    {
        using SourceWriter.Scope block = source.Block(Signature);
        source.Line("var arguments = Input.ReadArguments(ref input);");
        source.Guard("if (!input.End())", "return default;");
        string call = Call(entry, method);
        if (method.Result is { Kind: ResultKind.Nothing, Awaiting: Awaiting.None })
        {
            source.Line(call + ";");
            source.Line("return new(Done);");
            return;
        }

        source.Line($"var result = {call};");
        source.Line($"return {ToToolResult(method.Result)};");
    }

    private static string Call(ToolEntry entry, MethodModel method)
    {
        string host = entry.Host.Type.Name;
        string instance = $"GetInstance<{host}>(target, context)";
        IEnumerable<string> arguments = method.Parameters.Select(Pass);
        if (method.ExactCall is not null)
        {
            string target = entry.IsStatic ? "default" : instance;
            return Call(AccessorName, arguments.Prepend(target));
        }

        string owner = entry.IsStatic ? host : instance;
        return Call($"{owner}.{method.Name}", arguments);
    }

    private static string Call(string method, IEnumerable<string> arguments) =>
        method + "(" + string.Join(", ", arguments) + ")";

    private static string ToToolResult(ResultModel result)
    {
        string convert = result.Kind == ResultKind.Value ? "Output.ToResult" : "From" + result.Kind;
        return result switch
        {
            { Awaiting: Awaiting.None } => $"new({convert}(result))",
            { Kind: ResultKind.Nothing } => $"AwaitAsync({ToValueTask(result)})",
            _ => $"AwaitAsync({ToValueTask(result)}, static value => {convert}(value))",
        };
    }

    private static string ToValueTask(ResultModel result) => result.Awaiting switch
    {
        Awaiting.Task when result.Kind == ResultKind.Nothing => $"new {ValueTask}(result)",
        Awaiting.Task => $"new {ValueTask}<{result.Type}>(result)",
        Awaiting.AsyncEnumerable => "global::System.Linq.AsyncEnumerable.ToListAsync(result, cancellationToken)",
        _ => "result",
    };

    private static string Pass(ParameterModel parameter) => parameter.Source switch
    {
        ParameterSource.Model when parameter.IsSpan => $"({parameter.Type})arguments.{parameter.Operand}",
        ParameterSource.Model when parameter.IsByReference => $"in arguments.{parameter.Operand}",
        ParameterSource.Model => $"arguments.{parameter.Operand}",
        ParameterSource.Cancellation => "cancellationToken",
        ParameterSource.Context => "context",
        _ => PassService(parameter),
    };

    private static string PassService(ParameterModel parameter)
    {
        string service = LookUp(parameter);
        if (parameter.IsOptional)
        {
            return $"({parameter.Type}){service}";
        }

        string key = parameter.Operand ?? "null";
        return $"RequireService<{parameter.Type}>({service}, {key}, context)";
    }

    private static string LookUp(ParameterModel parameter) => parameter switch
    {
        { Source: ParameterSource.Services } => "context.Services",
        { Operand: { } key } =>
            $"(context.Services as {KeyedProvider})?.GetKeyedService(typeof({parameter.Type}), {key})",
        _ => $"context.Services?.GetService(typeof({parameter.Type}))",
    };
}
