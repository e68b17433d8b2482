using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

/// <summary>What a parameter or a member is when it is left out.</summary>
/// <param name="Code">The C# that gives it. A member's initial value needs none: it is left in place.</param>
/// <param name="Constant">Its value, if that is known and is not null.</param>
/// <param name="IsNull">Whether it is null.</param>
internal sealed record DefaultValue(string Code = "default", object? Constant = null, bool IsNull = false)
{
    public static DefaultValue? Of(IParameterSymbol parameter)
    {
        if (parameter.IsParams)
        {
            return new("[]");
        }

        if (!parameter.IsOptional)
        {
            return null;
        }

        return parameter is { HasExplicitDefaultValue: true, ExplicitDefaultValue: { } value } && Literals.Of(value, parameter.Type) is { } literal
            ? new(literal.CSharp, value)
            : new(IsNull: parameter.Type.IsReferenceType || !ReferenceEquals(parameter.Type, parameter.Type.WithoutNullable()));
    }

    public static DefaultValue? Of(DataMember member, IMethodSymbol? constructor, Compilation compilation)
    {
        if (member.Initializer is not { } initializer)
        {
            return constructor?.Syntax() is ConstructorDeclarationSyntax body && body.DescendantNodes().Any(node => Assigns(node, member.Symbol.Name)) ? new() : null;
        }

        // "= null!" quiets the compiler; it is not a value that the author means.
        if (initializer is PostfixUnaryExpressionSyntax { Operand: LiteralExpressionSyntax or DefaultExpressionSyntax } && initializer.IsKind(SyntaxKind.SuppressNullableWarningExpression))
        {
            return null;
        }

        return initializer switch
        {
            LiteralExpressionSyntax when initializer.IsKind(SyntaxKind.DefaultLiteralExpression) => new(),
            LiteralExpressionSyntax literal => new(Constant: literal.Token.Value, IsNull: literal.Token.Value is null),
            MemberAccessExpressionSyntax or IdentifierNameSyntax or PrefixUnaryExpressionSyntax or BinaryExpressionSyntax when compilation.ContainsSyntaxTree(initializer.SyntaxTree) =>
                new(Constant: compilation.GetSemanticModel(initializer.SyntaxTree).GetConstantValue(initializer).Value),
            _ => new(),
        };
    }

    private static bool Assigns(SyntaxNode node, string name) =>
        node is AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment
        && (assignment.Left is MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access ? access.Name : assignment.Left) is IdentifierNameSyntax target
        && target.Identifier.ValueText == name;
}
