namespace TypedTools.CodeFixes;

/// <summary>Turns <c>async void</c> into <c>async Task</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ReturnTaskFix() : TextFix("Return Task", Rule.AsyncVoid)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        INamedTypeSymbol? task = model.Compilation.GetTypeByMetadataName("System.Threading.Tasks.Task");
        if (task is null || token.Parent is not MethodDeclarationSyntax { ReturnType: { } returnType })
        {
            return null;
        }

        return new TextChange(returnType.Span, task.ToMinimalDisplayString(model, returnType.SpanStart));
    }
}
