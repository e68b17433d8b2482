using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Parsing;

namespace TypedTools.CodeFixes;

/// <summary>Adds <c>partial</c> to a type.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPartialFix() : TextFix("Add 'partial'", Rule.NotPartial)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model) =>
        token.Parent is TypeDeclarationSyntax type ? Insert(type.Keyword.SpanStart, "partial ") : null;
}
