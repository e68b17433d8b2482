using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

internal static partial class Symbols
{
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

    public static AttributeData? Attribute(this ISymbol symbol, string space, string name)
    {
        ImmutableArray<AttributeData> attributes = symbol.GetAttributes();
        return attributes.IsEmpty ? null : attributes.Find(space, name);
    }

    public static AttributeData? ToolAttribute(this ISymbol symbol) =>
        symbol is IMethodSymbol ? symbol.Attribute(Ours, "ToolAttribute") : null;

    public static object? Argument(this AttributeData? attribute, int index = 0)
    {
        if (attribute is null || index >= attribute.ConstructorArguments.Length)
        {
            return null;
        }

        return attribute.ConstructorArguments[index].Scalar();
    }

    public static object? Named(this AttributeData? attribute, string name) =>
        attribute?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Scalar();

    public static object? Scalar(this TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Array ? null : constant.Value;

    /// <summary>Its name in a message, such as <c>[Range]</c>.</summary>
    public static string Label(this AttributeData attribute)
    {
        string name = attribute.AttributeClass!.Name.Replace("Attribute", "");
        return $"[{name}]";
    }

    public static Location? Location(this AttributeData? attribute) =>
        attribute?.ApplicationSyntaxReference is { } syntax ? syntax.SyntaxTree.GetLocation(syntax.Span) : null;

    public static Location? LocationOf(this AttributeData attribute, string namedArgument)
    {
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;
        AttributeArgumentSyntax? argument = syntax?.ArgumentList?.Arguments
            .FirstOrDefault(each => each.NameEquals?.Name.Identifier.ValueText == namedArgument);
        return argument?.Expression.GetLocation();
    }

    /// <summary>The analyzer sees what the generator added, and must not take it for the user's.</summary>
    public static bool IsGenerated(this ISymbol symbol) =>
        symbol.Attribute("System.CodeDom.Compiler", "GeneratedCodeAttribute").Argument() is Ours;

    /// <summary>Whether using it is an error, which no pragma can silence.</summary>
    public static bool IsForbidden(this ISymbol? symbol) =>
        symbol?.Attribute("System", "ObsoleteAttribute").Argument(1) is true;

    /// <summary>Whether the compiler could not make sense of its arguments.</summary>
    public static bool IsHalfTyped(this AttributeData attribute) =>
        attribute.AttributeConstructor is not { DeclaredAccessibility: not Accessibility.Protected } constructor
        || constructor.Parameters.Length != attribute.ConstructorArguments.Length
        || attribute.ConstructorArguments.Any(each => each.Kind == TypedConstantKind.Error);

    public static bool SetsRequiredMembers(this IMethodSymbol? constructor) =>
        constructor?.Attribute("System.Diagnostics.CodeAnalysis", "SetsRequiredMembersAttribute") is not null;

    public static string? DescriptionIn(IReadOnlyList<AttributeData> attributes) =>
        attributes.Find("System.ComponentModel", "DescriptionAttribute").Argument() as string;

    public static string Description(this ISymbol symbol)
    {
        if (DescriptionIn(symbol.GetAttributes()) is { } stated)
        {
            return stated;
        }

        string summary = DocComment.Of(symbol).Summary;
        if (summary.Length > 0 || symbol is not IMethodSymbol method)
        {
            return summary;
        }

        return DescriptionIn([.. InheritedMethods.Of(method).SelectMany(each => each.GetAttributes())]) ?? "";
    }
}
