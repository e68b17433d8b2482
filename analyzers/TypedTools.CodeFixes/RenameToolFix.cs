namespace TypedTools.CodeFixes;

/// <summary>Gives a tool a name that is legal and free.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RenameToolFix() : TextFix("Correct the tool's name", Rule.IllegalName, Rule.DuplicateToolName)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        string? suggestion = Suggestion(diagnostic);
        if (token.Parent?.FirstAncestorOrSelf<AttributeArgumentSyntax>() is { } name)
        {
            return new TextChange(name.Expression.Span, $"\"{suggestion}\"");
        }

        AttributeSyntax? attribute = (token.Parent as MethodDeclarationSyntax)?.AttributeLists.SelectMany(list => list.Attributes)
            .FirstOrDefault(each => model.GetTypeInfo(each).Type?.ToDisplayString() == "TypedTools.ToolAttribute");
        return attribute switch
        {
            null => null,
            { ArgumentList: { } arguments } => Insert(arguments.OpenParenToken.Span.End, $"Name = \"{suggestion}\"{(arguments.Arguments.Count > 0 ? ", " : "")}"),
            _ => Insert(attribute.Span.End, $"(Name = \"{suggestion}\")"),
        };
    }
}
