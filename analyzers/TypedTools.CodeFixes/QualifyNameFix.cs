namespace TypedTools.CodeFixes;

/// <summary>Writes in full a name that a generated property hides.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class QualifyNameFix() : TextFix("Write the name in full", Rule.HiddenName)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        if (Suggestion(diagnostic) is not { } name || WouldStartFormat(token))
        {
            return null;
        }

        return new TextChange(token.Span, name);
    }

    // In an interpolation, the colons of "global::" need parentheses around them.
    private static bool WouldStartFormat(SyntaxToken token)
    {
        SyntaxNode? enclosure = token.Parent!.Ancestors().FirstOrDefault(node =>
            node is InterpolationSyntax or ParenthesizedExpressionSyntax or BaseArgumentListSyntax);
        return enclosure is InterpolationSyntax;
    }
}
