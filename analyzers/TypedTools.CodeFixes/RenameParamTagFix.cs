namespace TypedTools.CodeFixes;

/// <summary>Points a <c>param</c> tag at the parameter that it was meant for.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RenameParamTagFix() : TextFix("Correct the parameter's name", Rule.UnknownParameter)
{
    // With the documentation file off the comment has no tokens, so the diagnostic's own span is what changes.
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model) =>
        Suggestion(diagnostic) is { } name ? new TextChange(diagnostic.Location.SourceSpan, name) : null;
}
