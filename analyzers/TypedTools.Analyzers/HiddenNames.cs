using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Parsing;

namespace TypedTools.Analyzers;

/// <summary>Explains the compiler's error where a generated property hides a namespace, a type or an alias.</summary>
/// <remarks>The property cannot give way, since other code may be using it.</remarks>
internal static class HiddenNames
{
    public static void AnalyzeMemberAccess(SyntaxNodeAnalysisContext context)
    {
        var access = (MemberAccessExpressionSyntax)context.Node;
        Analyze(access.Expression, access.Name, access.Span, context);
    }

    // After "is", a constant is parsed as the name of a type.
    public static void AnalyzeQualifiedName(SyntaxNodeAnalysisContext context)
    {
        var name = (QualifiedNameSyntax)context.Node;
        SyntaxNode? user = name.Ancestors().FirstOrDefault(node => node is not QualifiedNameSyntax);
        if (user is BinaryExpressionSyntax test && test.IsKind(SyntaxKind.IsExpression))
        {
            Analyze(name.Left, name.Right, test.Right.Span, context);
        }
    }

    private static void Analyze(
        ExpressionSyntax left,
        SimpleNameSyntax right,
        TextSpan wholeName,
        SyntaxNodeAnalysisContext context)
    {
        if (left is not IdentifierNameSyntax { Identifier.ValueText: var name } || !MayBeGenerated(name))
        {
            return;
        }

        SemanticModel semantics = context.SemanticModel;
        ISymbol? meaning = semantics.LookupSymbols(left.SpanStart, name: name).FirstOrDefault();
        if (meaning is not IPropertySymbol property || !property.IsGenerated())
        {
            return;
        }

        INamespaceOrTypeSymbol? hidden = FindHidden(name, left.SpanStart, semantics);
        if (hidden is null || !HasMember(hidden, right.Identifier.ValueText) || Compiles(wholeName, context))
        {
            return;
        }

        string fullName = hidden.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        string[] arguments = [name, property.ContainingType.Name, fullName];
        var problem = new Problem(Rule.HiddenName, left.GetLocation(), arguments, Suggestion: fullName);
        context.ReportDiagnostic(problem.ToDiagnostic());
    }

    private static bool MayBeGenerated(string name) =>
        name is "Tools" or "All" || name.EndsWith("Tool", StringComparison.Ordinal);

    // Only the compiler knows all the places where a property is passed over, as it is in the name of a type.
    private static bool Compiles(TextSpan span, SyntaxNodeAnalysisContext context)
    {
        SemanticModel semantics = context.SemanticModel;
        return !semantics.GetDiagnostics(span, context.CancellationToken).Any(diagnostic =>
            diagnostic.DefaultSeverity == DiagnosticSeverity.Error && span.Contains(diagnostic.Location.SourceSpan));
    }

    private static INamespaceOrTypeSymbol? FindHidden(string name, int position, SemanticModel semantics)
    {
        ISymbol? found = semantics.LookupNamespacesAndTypes(position, name: name).FirstOrDefault();
        return found is IAliasSymbol alias ? alias.Target : found as INamespaceOrTypeSymbol;
    }

    private static bool HasMember(INamespaceOrTypeSymbol owner, string name) => owner is ITypeSymbol type
        ? type.AndBases().Any(each => each.GetMembers(name).Any(member => member.IsStatic || member is ITypeSymbol))
        : !owner.GetMembers(name).IsEmpty;
}
