using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TypedTools.Generator.Parsing;

namespace TypedTools.CodeFixes;

/// <summary>Adds <c>[Tool]</c> beside an attribute that needs it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddToolAttributeFix() : TextFix("Add [Tool]", Rule.MissingToolAttribute)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model) => token.Parent?.FirstAncestorOrSelf<AttributeSyntax>() is { } attribute
        ? Insert(attribute.SpanStart, attribute.Name is QualifiedNameSyntax qualified ? $"{qualified.Left}.Tool, " : "Tool, ")
        : null;
}
