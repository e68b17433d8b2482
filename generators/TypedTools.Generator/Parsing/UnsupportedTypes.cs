using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>The types that have no JSON form, and the advice for each.</summary>
internal static class UnsupportedTypes
{
    private const string HoldsNoData = "it has no JSON form; use a type that holds data";

    public static string? WhyNot(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol => "a type parameter has no schema; use a concrete type",
        IArrayTypeSymbol { IsSZArray: false } => "JSON has no multi-dimensional arrays; use an array of arrays",
        { TypeKind: TypeKind.Dynamic } => "it has no schema; use a concrete type or JsonElement",
        { TypeKind: TypeKind.Delegate or TypeKind.Pointer or TypeKind.FunctionPointer } => HoldsNoData,
        { IsRefLikeType: true } or { IsStatic: true } => HoldsNoData,
        _ => null,
    };

    /// <summary>For a type that is neither built in nor a collection, why its members are not its data.</summary>
    public static string? WhyNotAnObject(INamedTypeSymbol type)
    {
        string name = type.FullName();
        bool isContent = type.DerivesFrom(Symbols.Ours, "ContentPart");
        if (isContent || name is "TypedTools.ToolResult" or "TypedTools.ToolContext")
        {
            return "it is not JSON; return media and results directly or as a list of parts, "
                + "and take ToolContext as a parameter";
        }

        bool isTuple = type.IsTupleType || type.Name == "Tuple" || name == "System.Collections.Generic.KeyValuePair`2";
        if (name.StartsWith("System.", StringComparison.Ordinal) && !isTuple)
        {
            return "it has no JSON form; use another type, name a [JsonConverter] on the member, "
                + "or mark a parameter [ToolService]";
        }

        return null;
    }
}
