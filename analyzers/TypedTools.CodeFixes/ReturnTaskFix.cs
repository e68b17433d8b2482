namespace TypedTools.CodeFixes;

/// <summary>Turns <c>async void</c> into <c>async Task</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ReturnTaskFix() : TextFix("Return Task", Rule.AsyncVoid)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model) =>
        token.Parent is MethodDeclarationSyntax method && model.Compilation.GetTypeByMetadataName("System.Threading.Tasks.Task") is { } task
            ? new TextChange(method.ReturnType.Span, task.ToMinimalDisplayString(model, method.ReturnType.SpanStart))
            : null;
}
