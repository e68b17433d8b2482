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
    private static readonly DefaultValue Unknown = new();

    /// <summary>Whether a constructor may put another value in its place.</summary>
    public bool IsReplaced { get; init; }

    public static DefaultValue? Of(IParameterSymbol parameter)
    {
        if (parameter.IsParams)
        {
            return new DefaultValue(Code: "[]");
        }

        if (!parameter.IsOptional)
        {
            return null;
        }

        object? value = parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null;
        if (value is not null && Literals.Of(value, parameter.Type) is { } literal)
        {
            return new DefaultValue(literal.CSharp, value);
        }

        return new DefaultValue(IsNull: parameter.Type.IsReferenceType || parameter.Type.IsNullableValue());
    }

    public static DefaultValue? Of(DataMember member, IMethodSymbol? constructor, Compilation compilation)
    {
        if (member.Initializer is not { } initializer)
        {
            return InitialValue.IsAssignedIn(constructor, member.Symbol.Name) ? Unknown : null;
        }

        if (OnlyQuietsCompiler(initializer))
        {
            return null;
        }

        if (initializer is LiteralExpressionSyntax literal && !literal.IsKind(SyntaxKind.DefaultLiteralExpression))
        {
            return new DefaultValue(Constant: literal.Token.Value, IsNull: literal.Token.Value is null);
        }

        if (MayBeConstant(initializer) && compilation.ContainsSyntaxTree(initializer.SyntaxTree))
        {
            SemanticModel semantics = compilation.GetSemanticModel(initializer.SyntaxTree);
            return new DefaultValue(Constant: semantics.GetConstantValue(initializer).Value);
        }

        return Unknown;
    }

    // "= null!" is not a value that the author means.
    private static bool OnlyQuietsCompiler(ExpressionSyntax initializer) =>
        initializer is PostfixUnaryExpressionSyntax { Operand: LiteralExpressionSyntax or DefaultExpressionSyntax }
        && initializer.IsKind(SyntaxKind.SuppressNullableWarningExpression);

    private static bool MayBeConstant(ExpressionSyntax initializer) => initializer
        is MemberAccessExpressionSyntax
        or IdentifierNameSyntax
        or PrefixUnaryExpressionSyntax
        or BinaryExpressionSyntax;
}
