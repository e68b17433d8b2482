using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

/// <summary>Questions about symbols. Types are known by name, so that none has to be referenced or looked up.</summary>
internal static class Symbols
{
    public const string Ours = "TypedTools";
    public const string Serialization = "System.Text.Json.Serialization";

    private static readonly SymbolDisplayFormat Annotated =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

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
    public static string Key(this ITypeSymbol type) =>
        type is INamedTypeSymbol { IsGenericType: false } ? type.Code() : type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToDisplayString(Annotated);

    /// <summary>Its name in a message.</summary>
    public static string Display(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static string FullName(this ISymbol symbol) => FullNames.GetValue(symbol, static each =>
        each.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true } ? each.MetadataName : $"{each.ContainingSymbol.FullName()}.{each.MetadataName}");

    public static bool Is(this ITypeSymbol? type, string space, string metadataName) => type?.MetadataName == metadataName && IsNamespace(type.ContainingSymbol, space, space.Length);

    public static bool DerivesFrom(this ITypeSymbol? type, string space, string metadataName) => type.AndBases().Any(each => each.Is(space, metadataName));

    public static IEnumerable<ITypeSymbol> AndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    /// <summary>The type and those around it, outermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type) => type.ContainingType is { } outer ? [.. outer.AndContainers(), type] : [type];

    public static INamedTypeSymbol? Implementation(this ITypeSymbol type, string metadataName) =>
        type.Is("System.Collections.Generic", metadataName) ? (INamedTypeSymbol)type : type.AllInterfaces.FirstOrDefault(each => each.Is("System.Collections.Generic", metadataName));

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : type;

    public static AttributeData? Find(this IReadOnlyList<AttributeData> attributes, string space, string name)
    {
        for (int i = 0; i < attributes.Count; i++)
        {
            if (attributes[i].AttributeClass.Is(space, name))
            {
                return attributes[i];
            }
        }

        return null;
    }

    public static AttributeData? Attribute(this ISymbol symbol, string space, string name) => symbol.GetAttributes() is { IsEmpty: false } all ? all.Find(space, name) : null;

    public static AttributeData? ToolAttribute(this ISymbol symbol) => symbol is IMethodSymbol ? symbol.Attribute(Ours, "ToolAttribute") : null;

    public static object? Argument(this AttributeData? attribute, int index = 0) =>
        attribute is not null && attribute.ConstructorArguments.Length > index ? attribute.ConstructorArguments[index].Scalar() : null;

    public static object? Named(this AttributeData? attribute, string name) => attribute?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Scalar();

    public static object? Scalar(this TypedConstant constant) => constant.Kind == TypedConstantKind.Array ? null : constant.Value;

    public static Location? Location(this AttributeData? attribute) => attribute?.ApplicationSyntaxReference is { } syntax ? syntax.SyntaxTree.GetLocation(syntax.Span) : null;

    public static Location? LocationOf(this AttributeData attribute, string namedArgument) =>
        (attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments
            .FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == namedArgument)?.Expression.GetLocation();

    public static Location Location(this ISymbol symbol) => symbol.Locations.FirstOrDefault() ?? Microsoft.CodeAnalysis.Location.None;

    public static SyntaxNode? Syntax(this ISymbol symbol) => symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();

    /// <summary>The analyzer sees what the generator added, and must not take it for the user's.</summary>
    public static bool IsGenerated(this ISymbol symbol) => symbol.Attribute("System.CodeDom.Compiler", "GeneratedCodeAttribute").Argument() is Ours;

    /// <summary>Whether using it is an error, which no pragma can silence.</summary>
    public static bool IsForbidden(this ISymbol? symbol) => symbol?.Attribute("System", "ObsoleteAttribute").Argument(1) is true;

    /// <summary>Whether it, or a type inside it, is one that the compiler could not find.</summary>
    public static bool IsUnresolved(this ITypeSymbol type) =>
        type.TypeKind == TypeKind.Error || (type is IArrayTypeSymbol array ? array.ElementType.IsUnresolved() : type is INamedTypeSymbol named && named.TypeArguments.Any(IsUnresolved));

    /// <summary>Whether the compiler could not make sense of its arguments.</summary>
    public static bool IsHalfTyped(this AttributeData attribute) =>
        attribute.AttributeConstructor is not { DeclaredAccessibility: not Accessibility.Protected } constructor
        || constructor.Parameters.Length != attribute.ConstructorArguments.Length || attribute.ConstructorArguments.Any(each => each.Kind == TypedConstantKind.Error);

    public static bool SetsRequiredMembers(this IMethodSymbol? constructor) => constructor?.Attribute("System.Diagnostics.CodeAnalysis", "SetsRequiredMembersAttribute") is not null;

    public static bool Declares(this ITypeSymbol type, string name) => type.GetMembers(name).Any(member => !member.IsGenerated());

    public static string? DescriptionIn(IReadOnlyList<AttributeData> attributes) => attributes.Find("System.ComponentModel", "DescriptionAttribute").Argument() as string;

    public static string Description(this ISymbol symbol) => DescriptionIn(symbol.GetAttributes()) ?? DocComment.Of(symbol).Summary;

    // Compares from the last word back, so that no name has to be built.
    private static bool IsNamespace(ISymbol? symbol, string name, int end)
    {
        int start = end - (symbol?.Name.Length ?? 0);
        return symbol is INamespaceSymbol { IsGlobalNamespace: false } && start >= 0 && string.CompareOrdinal(name, start, symbol.Name, 0, end - start) == 0
            && (start == 0 ? symbol.ContainingNamespace.IsGlobalNamespace : name[start - 1] == '.' && IsNamespace(symbol.ContainingSymbol, name, start - 1));
    }
}
