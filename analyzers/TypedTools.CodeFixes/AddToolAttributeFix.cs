namespace TypedTools.CodeFixes;

/// <summary>Adds <c>[Tool]</c> beside an attribute that needs it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddToolAttributeFix() : TextFix("Add [Tool]", Rule.MissingToolAttribute)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        if (token.Parent?.FirstAncestorOrSelf<AttributeSyntax>() is not { } attribute)
        {
            return null;
        }

        string name = attribute.Name is QualifiedNameSyntax qualified ? $"{qualified.Left}.Tool" : "Tool";
        return Insert(attribute.SpanStart, name + ", ");
    }
}
