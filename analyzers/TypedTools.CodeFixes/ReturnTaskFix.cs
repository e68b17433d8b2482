using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Parsing;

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
