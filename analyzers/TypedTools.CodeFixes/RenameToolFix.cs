namespace TypedTools.CodeFixes;

/// <summary>Gives a tool a name that is legal and free.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RenameToolFix() : TextFix("Correct the tool's name", Rule.IllegalName, Rule.DuplicateToolName)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        string literal = $"\"{Suggestion(diagnostic)}\"";
        if (token.Parent?.FirstAncestorOrSelf<AttributeArgumentSyntax>() is { } name)
        {
            return new TextChange(name.Expression.Span, literal);
        }

        if (token.Parent is not MethodDeclarationSyntax method || FindToolAttribute(method, model) is not { } attribute)
        {
            return null;
        }

        if (attribute.ArgumentList is not { } list)
        {
            return Insert(attribute.Span.End, $"(Name = {literal})");
        }

        string separator = list.Arguments.Count > 0 ? ", " : "";
        return Insert(list.OpenParenToken.Span.End, $"Name = {literal}{separator}");
    }

    private static AttributeSyntax? FindToolAttribute(MethodDeclarationSyntax method, SemanticModel model) =>
        method.AttributeLists
            .SelectMany(list => list.Attributes)
            .FirstOrDefault(each => model.GetTypeInfo(each).Type?.ToDisplayString() == "TypedTools.ToolAttribute");
}
