using System.Text.RegularExpressions;

namespace TypedTools.CodeFixes;

/// <summary>Adds a summary, made from the method's name, for the author to improve.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddSummaryFix() : TextFix("Add a doc comment", Rule.NoDescription)
{
    private const string AsyncSuffix = "(?<=.)Async$";
    private const string WordBoundary = @"(?<=[\p{Ll}\d])(?=\p{Lu})|_+";
    private const string EmptySummary = @"<summary>[\s/*]*</summary>|<summary\s*/>";

    private protected override TextChange? Fix(SyntaxToken token, Diagnostic diagnostic, SemanticModel model)
    {
        if (token.Parent is not MethodDeclarationSyntax method)
        {
            return null;
        }

        string summary = $"<summary>{ToSentence(token.ValueText)}</summary>";
        string trivia = method.GetLeadingTrivia().ToFullString();
        Match empty = Regex.Match(trivia, EmptySummary);
        if (empty.Success)
        {
            return new TextChange(new TextSpan(method.FullSpan.Start + empty.Index, empty.Length), summary);
        }

        int comment = trivia.IndexOf("///", StringComparison.Ordinal);
        int position = comment >= 0 ? method.FullSpan.Start + comment : method.SpanStart;
        return InsertLine(model.SyntaxTree.GetText(), position, "/// " + summary);
    }

    private static string ToSentence(string methodName)
    {
        string stem = Regex.Replace(methodName, AsyncSuffix, "");
        string words = Regex.Replace(stem, WordBoundary, " ").Trim();
        return string.Concat(words.Select(ToSentenceCase)) + ".";
    }

    private static char ToSentenceCase(char letter, int index) =>
        index == 0 ? char.ToUpperInvariant(letter) : char.ToLowerInvariant(letter);

    private static TextChange InsertLine(SourceText text, int position, string content)
    {
        TextLine line = text.Lines.GetLineFromPosition(position);
        string indent = string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
        string newLine = line.EndIncludingLineBreak - line.End == 2 ? "\r\n" : "\n";
        string lineBreak = newLine + indent;
        bool startsLine = position == line.Start + indent.Length;
        string before = startsLine ? "" : lineBreak;
        return Insert(position, before + content + lineBreak);
    }
}
