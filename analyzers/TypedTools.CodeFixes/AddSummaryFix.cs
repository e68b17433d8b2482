using System.Text.RegularExpressions;

namespace TypedTools.CodeFixes;

/// <summary>Adds a summary, made from the method's name, for the author to improve.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddSummaryFix() : TextFix("Add a doc comment", Rule.NoDescription)
{
    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        if (token.Parent is not MethodDeclarationSyntax method)
        {
            return null;
        }

        string words = Regex.Replace(Regex.Replace(token.ValueText, "(?<=.)Async$", ""), @"(?<=[\p{Ll}\d])(?=\p{Lu})|_+", " ").Trim();
        string summary = $"<summary>{string.Concat(words.Select((letter, index) => index == 0 ? char.ToUpperInvariant(letter) : char.ToLowerInvariant(letter)))}.</summary>";
        string trivia = method.GetLeadingTrivia().ToFullString();
        if (Regex.Match(trivia, @"<summary>[\s/*]*</summary>|<summary\s*/>") is { Success: true } empty)
        {
            return new TextChange(new(method.FullSpan.Start + empty.Index, empty.Length), summary);
        }

        int position = trivia.IndexOf("///", StringComparison.Ordinal) is >= 0 and int comment ? method.FullSpan.Start + comment : method.SpanStart;
        SourceText text = model.SyntaxTree.GetText();
        TextLine line = text.Lines.GetLineFromPosition(position);
        string indent = string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
        string newLine = line.EndIncludingLineBreak - line.End == 2 ? "\r\n" : "\n";
        return Insert(position, $"{(position == line.Start + indent.Length ? "" : newLine + indent)}/// {summary}{newLine}{indent}");
    }
}
