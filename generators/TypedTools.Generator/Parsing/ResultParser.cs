using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

internal static class ResultParser
{
    private const string Tasks = "System.Threading.Tasks";

    public static ResultModel Parse(IMethodSymbol method, TypeParser types)
    {
        (Awaiting awaiting, ITypeSymbol? type) = Unwrap(method.ReturnType, types.Compilation);
        if (type is null)
        {
            return new ResultModel(awaiting, ResultKind.Nothing, Type: "");
        }

        ResultKind kind = KindOf(type);
        if (kind != ResultKind.Value)
        {
            return new ResultModel(awaiting, kind, type.Code());
        }

        var syntax = method.Syntax() as MethodDeclarationSyntax;
        var site = new Site("result", syntax?.ReturnType.GetLocation() ?? method.Location(), method);
        TypeModel root = types.Parse(type, site);
        return new ResultModel(awaiting, kind, type.Code(), types.ToTable(root));
    }

    private static ResultKind KindOf(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_String } => ResultKind.Text,
        { SpecialType: not SpecialType.None } => ResultKind.Value,
        _ when type.Is(Symbols.Ours, "ToolResult") => ResultKind.Result,
        _ when IsPart(type) => ResultKind.Part,
        _ when IsPart(type.Implementation("IEnumerable`1")?.TypeArguments[0]) => ResultKind.Parts,
        _ => ResultKind.Value,
    };

    private static bool IsPart(ITypeSymbol? type) => type.DerivesFrom(Symbols.Ours, "ContentPart");

    private static (Awaiting Awaiting, ITypeSymbol? Value) Unwrap(ITypeSymbol type, Compilation compilation)
    {
        ITypeSymbol? value = (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();
        if (type.Is("System.Collections.Generic", "IAsyncEnumerable`1") && ListOf(value!, compilation) is { } list)
        {
            return (Awaiting.AsyncEnumerable, list);
        }

        if (type.Is(Tasks, "Task") || type.Is(Tasks, "Task`1"))
        {
            return (Awaiting.Task, value);
        }

        if (type.Is(Tasks, "ValueTask") || type.Is(Tasks, "ValueTask`1"))
        {
            return (Awaiting.ValueTask, value);
        }

        bool isVoid = type.SpecialType == SpecialType.System_Void;
        return (Awaiting.None, isVoid ? null : type);
    }

    private static ITypeSymbol? ListOf(ITypeSymbol item, Compilation compilation) => compilation
        .GetTypeByMetadataName("System.Collections.Generic.List`1")
        ?.Construct([item], [item.NullableAnnotation])
        .WithNullableAnnotation(NullableAnnotation.NotAnnotated);
}
