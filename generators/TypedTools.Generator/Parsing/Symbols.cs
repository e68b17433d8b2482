using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>Questions about symbols. Types are known by name, so that none has to be referenced or looked up.</summary>
internal static partial class Symbols
{
    public const string Ours = "TypedTools";
    public const string Serialization = "System.Text.Json.Serialization";

    private const string GenericCollections = "System.Collections.Generic";

    private static readonly SymbolDisplayFormat Annotated = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    // Spelling out a type is among the dearest things that the parser does, and tools share their types.
    private static readonly ConditionalWeakTable<ITypeSymbol, string> Codes = new();
    private static readonly ConditionalWeakTable<ISymbol, string> FullNames = new();

    /// <summary>Its full name in C#.</summary>
    public static string Code(this ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_String => "string",
        SpecialType.System_Int32 => "int",
        SpecialType.System_Double => "double",
        SpecialType.System_Boolean => "bool",
        _ => Codes.GetValue(type, static each => each.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat)),
    };

    /// <summary>Tells apart types that differ only in tuple names or in what may be null inside them.</summary>
    public static string Key(this ITypeSymbol type) => type is INamedTypeSymbol { IsGenericType: false }
        ? type.Code()
        : type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToDisplayString(Annotated);

    /// <summary>Its name in a message.</summary>
    public static string Display(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static string FullName(this ISymbol symbol) => FullNames.GetValue(symbol, BuildFullName);

    public static bool Is(this ITypeSymbol? type, string space, string metadataName) =>
        type?.MetadataName == metadataName && IsNamespace(type.ContainingSymbol, space, space.Length);

    public static bool DerivesFrom(this ITypeSymbol? type, string space, string metadataName) =>
        type.AndBases().Any(each => each.Is(space, metadataName));

    public static IEnumerable<ITypeSymbol> AndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    /// <summary>The type and those around it, outermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? [.. outer.AndContainers(), type] : [type];

    /// <summary>The methods that it overrides, nearest first.</summary>
    public static IEnumerable<IMethodSymbol> Overridden(this IMethodSymbol method)
    {
        for (IMethodSymbol? each = method.OverriddenMethod; each is not null; each = each.OverriddenMethod)
        {
            yield return each;
        }
    }

    public static INamedTypeSymbol? Implementation(this ITypeSymbol type, string metadataName) =>
        type.Is(GenericCollections, metadataName)
            ? (INamedTypeSymbol)type
            : type.AllInterfaces.FirstOrDefault(each => each.Is(GenericCollections, metadataName));

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    public static bool IsNullableValue(this ITypeSymbol type) =>
        type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsCancellationToken(this ITypeSymbol type) => type.Is("System.Threading", "CancellationToken");

    public static Location Location(this ISymbol symbol) =>
        symbol.Locations.FirstOrDefault() ?? Microsoft.CodeAnalysis.Location.None;

    public static SyntaxNode? Syntax(this ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();

    /// <summary>Whether it, or a type inside it, is one that the compiler could not find.</summary>
    public static bool IsUnresolved(this ITypeSymbol type) => type switch
    {
        { TypeKind: TypeKind.Error } => true,
        IArrayTypeSymbol array => array.ElementType.IsUnresolved(),
        INamedTypeSymbol named => named.TypeArguments.Any(IsUnresolved),
        _ => false,
    };

    public static bool Declares(this ITypeSymbol type, string name) =>
        type.GetMembers(name).Any(member => !member.IsGenerated());

    private static string BuildFullName(ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true }
            ? symbol.MetadataName
            : $"{symbol.ContainingSymbol.FullName()}.{symbol.MetadataName}";

    // Compares from the last word back, so that no name has to be built.
    private static bool IsNamespace(ISymbol? symbol, string name, int end)
    {
        if (symbol is not INamespaceSymbol { IsGlobalNamespace: false })
        {
            return false;
        }

        string word = symbol.Name;
        int start = end - word.Length;
        if (start < 0 || string.CompareOrdinal(name, start, word, 0, word.Length) != 0)
        {
            return false;
        }

        if (start == 0)
        {
            return symbol.ContainingNamespace.IsGlobalNamespace;
        }

        return name[start - 1] == '.' && IsNamespace(symbol.ContainingSymbol, name, start - 1);
    }
}
