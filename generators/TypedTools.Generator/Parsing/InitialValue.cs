using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

/// <summary>What a settable member holds when it is left out, given the constructor that makes its owner.</summary>
internal static class InitialValue
{
    public static DefaultValue? Of(DataMember member, ConstructorChoice choice, Compilation compilation)
    {
        if (DefaultValue.Of(member, choice.Constructor, compilation) is not { } declared)
        {
            return null;
        }

        if (choice.SkipsInitializers)
        {
            return Restate(declared, member);
        }

        // The constructor's body runs after the initializer, so the schema must not state the initializer's value.
        bool isStated = declared.Constant is not null || declared.IsNull;
        if (isStated && ConstructorBodies.MayChange(choice.Constructor, member.Symbol.Name, compilation))
        {
            return declared with { Constant = null, IsReplaced = true };
        }

        return declared;
    }

    /// <summary>Generated code can stand in for an initializer that never runs only if that is a constant.</summary>
    private static DefaultValue? Restate(DefaultValue declared, DataMember member)
    {
        if (declared.Constant is { } constant && Literals.Of(constant, member.Type) is { } literal)
        {
            return declared with { Code = literal.CSharp };
        }

        bool isZero = declared.IsNull
            || member.Initializer is DefaultExpressionSyntax
            || member.Initializer.IsKind(SyntaxKind.DefaultLiteralExpression);
        return isZero ? declared : null;
    }

    public static bool IsAssignedIn(IMethodSymbol? constructor, string name)
    {
        if (constructor?.Syntax() is not ConstructorDeclarationSyntax declaration)
        {
            return false;
        }

        return declaration.DescendantNodes()
            .OfType<AssignmentExpressionSyntax>()
            .Where(assignment => assignment.Parent is not InitializerExpressionSyntax)
            .Any(assignment => ConstructorBodies.OwnMemberName(assignment.Left) == name);
    }
}
