using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

/// <summary>What runs between a member's initializer and the end of <c>new</c>.</summary>
internal static class ConstructorBodies
{
    /// <summary>Whether the constructor, or one that it calls first, writes to the member.</summary>
    public static bool MayChange(IMethodSymbol? constructor, string name, Compilation compilation) =>
        Chain(constructor, compilation)
            .Select(each => each.Syntax())
            .OfType<ConstructorDeclarationSyntax>()
            .SelectMany(declaration => declaration.DescendantNodes())
            .OfType<ExpressionSyntax>()
            .Any(expression => OwnMemberName(expression) == name && IsWritten(expression));

    public static string? OwnMemberName(ExpressionSyntax target) => target switch
    {
        IdentifierNameSyntax name => name.Identifier.ValueText,
        MemberAccessExpressionSyntax { Expression: InstanceExpressionSyntax } own => own.Name.Identifier.ValueText,
        _ => null,
    };

    private static List<IMethodSymbol> Chain(IMethodSymbol? constructor, Compilation compilation)
    {
        // Constructors that call each other are the compiler's to report.
        List<IMethodSymbol> chain = [];
        constructor = constructor?.PartialImplementationPart ?? constructor;
        while (constructor is not null && !chain.Contains(constructor, SymbolEqualityComparer.Default))
        {
            chain.Add(constructor);
            constructor = CalledBy(constructor, compilation)?.OriginalDefinition;
        }

        return chain;
    }

    private static IMethodSymbol? CalledBy(IMethodSymbol constructor, Compilation compilation)
    {
        SyntaxNode? call = constructor.Syntax() switch
        {
            ConstructorDeclarationSyntax declaration => declaration.Initializer,
            TypeDeclarationSyntax primary => primary.BaseList?.Types.FirstOrDefault(),
            _ => null,
        };
        if (call is not (ConstructorInitializerSyntax or PrimaryConstructorBaseTypeSyntax))
        {
            return constructor.ContainingType.BaseType?.InstanceConstructors
                .OrderBy(each => each.Parameters.Length)
                .FirstOrDefault(each => each.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams));
        }

        if (!compilation.ContainsSyntaxTree(call.SyntaxTree))
        {
            return null;
        }

        var called = compilation.GetSemanticModel(call.SyntaxTree).GetSymbolInfo(call).Symbol as IMethodSymbol;
        return called?.PartialImplementationPart ?? called;
    }

    private static bool IsWritten(ExpressionSyntax target) => target.Parent switch
    {
        AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax } => false,
        AssignmentExpressionSyntax assignment => assignment.Left == target,
        ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsWritten(tuple),
        ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword,
        PrefixUnaryExpressionSyntax prefix => IsStep(prefix.OperatorToken),
        PostfixUnaryExpressionSyntax postfix => IsStep(postfix.OperatorToken),
        _ => false,
    };

    private static bool IsStep(SyntaxToken sign) =>
        sign.Kind() is SyntaxKind.PlusPlusToken or SyntaxKind.MinusMinusToken;
}
