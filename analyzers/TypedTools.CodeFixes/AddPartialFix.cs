namespace TypedTools.CodeFixes;

/// <summary>Adds <c>partial</c> to a type.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPartialFix() : TextFix("Add 'partial'", Rule.NotPartial)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model) =>
        token.Parent is TypeDeclarationSyntax type ? Insert(type.Keyword.SpanStart, "partial ") : null;
}
