using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

/// <summary>Turns documentation XML into the text that a model reads.</summary>
internal static class DocText
{
    public static string Flatten(SyntaxList<XmlNodeSyntax> content)
    {
        var text = new StringBuilder();
        Append(text, content);
        return text.ToString().Trim();
    }

    private static void Append(StringBuilder text, SyntaxList<XmlNodeSyntax> content)
    {
        foreach (XmlNodeSyntax node in content)
        {
            switch (node)
            {
                case XmlTextSyntax plain:
                    AppendTokens(text, plain.TextTokens);
                    break;
                case XmlCDataSectionSyntax data:
                    AppendTokens(text, data.TextTokens);
                    break;
                default:
                    AppendElement(text, DocElement.Of(node));
                    break;
            }
        }
    }

    private static void AppendElement(StringBuilder text, DocElement element)
    {
        bool isBlock = element.Tag is "para" or "br" or "item" or "list" or "code";
        if (isBlock)
        {
            BreakLine(text);
        }

        if (element.Tag == "item")
        {
            AppendWords(text, "- ");
        }
        else if (element.Children.Count == 0)
        {
            AppendWords(text, element.Reference ?? "");
        }

        Append(text, element.Children);
        if (element.Tag == "term")
        {
            AppendWords(text, ": ");
        }

        if (isBlock)
        {
            BreakLine(text);
        }
    }

    private static void AppendTokens(StringBuilder text, SyntaxTokenList tokens)
    {
        foreach (SyntaxToken token in tokens)
        {
            AppendWords(text, token.ValueText);
        }
    }

    private static void AppendWords(StringBuilder text, string words)
    {
        foreach (char letter in words)
        {
            if (!char.IsWhiteSpace(letter))
            {
                text.Append(letter);
            }
            else if (text.Length > 0 && !EndsInWhiteSpace(text))
            {
                text.Append(' ');
            }
        }
    }

    private static void BreakLine(StringBuilder text)
    {
        if (text.Length == 0)
        {
            return;
        }

        if (EndsInWhiteSpace(text))
        {
            text.Length--;
        }

        text.Append('\n');
    }

    private static bool EndsInWhiteSpace(StringBuilder text) => char.IsWhiteSpace(text[text.Length - 1]);
}
