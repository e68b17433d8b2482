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
            return new(awaiting, ResultKind.Nothing, "");
        }

        ResultKind kind = type.SpecialType == SpecialType.System_String ? ResultKind.Text
            : type.SpecialType != SpecialType.None ? ResultKind.Value
            : type.Is(Symbols.Ours, "ToolResult") ? ResultKind.Result
            : IsPart(type) ? ResultKind.Part
            : IsPart(type.Implementation("IEnumerable`1")?.TypeArguments[0]) ? ResultKind.Parts
            : ResultKind.Value;
        if (kind != ResultKind.Value)
        {
            return new(awaiting, kind, type.Code());
        }

        var site = new Site("result", (method.Syntax() as MethodDeclarationSyntax)?.ReturnType.GetLocation() ?? method.Location(), method);
        return new(awaiting, kind, type.Code(), types.ToTable(types.Parse(type, site)));
    }

    private static bool IsPart(ITypeSymbol? type) => type.DerivesFrom(Symbols.Ours, "ContentPart");

    private static (Awaiting, ITypeSymbol?) Unwrap(ITypeSymbol type, Compilation compilation)
    {
        ITypeSymbol? value = (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();
        if (type.Is("System.Collections.Generic", "IAsyncEnumerable`1") && compilation.GetTypeByMetadataName("System.Collections.Generic.List`1") is { } list)
        {
            return (Awaiting.AsyncEnumerable, list.Construct([value!], [value!.NullableAnnotation]).WithNullableAnnotation(NullableAnnotation.NotAnnotated));
        }

        return type.Is(Tasks, "Task") || type.Is(Tasks, "Task`1") ? (Awaiting.Task, value)
            : type.Is(Tasks, "ValueTask") || type.Is(Tasks, "ValueTask`1") ? (Awaiting.ValueTask, value)
            : (Awaiting.None, type.SpecialType == SpecialType.System_Void ? null : type);
    }
}
