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

    public static (string Tag, SyntaxList<XmlAttributeSyntax> Attributes, SyntaxList<XmlNodeSyntax> Children) Open(XmlNodeSyntax node) => node switch
    {
        XmlElementSyntax element => (element.StartTag.Name.LocalName.ValueText, element.StartTag.Attributes, element.Content),
        XmlEmptyElementSyntax element => (element.Name.LocalName.ValueText, element.Attributes, default),
        _ => ("", default, default),
    };

    /// <summary>The short name of what an element such as <c>see</c> or <c>paramref</c> points to.</summary>
    public static string? Reference(SyntaxList<XmlAttributeSyntax> attributes) => attributes.FirstOrDefault() switch
    {
        XmlNameAttributeSyntax name => name.Identifier.Identifier.ValueText,
        XmlCrefAttributeSyntax reference => ShortName(reference.Cref.ToString()),
        XmlTextAttributeSyntax other when string.Concat(other.TextTokens.Select(token => token.ValueText)) is var value => other.Name.LocalName.ValueText == "cref" ? ShortName(value) : value,
        _ => null,
    };

    private static string ShortName(string cref) => cref.Split('(', '{', '`')[0].Split('.', ':').Last();

    private static void Append(StringBuilder text, SyntaxList<XmlNodeSyntax> content)
    {
        foreach (XmlNodeSyntax node in content)
        {
            if (((node as XmlTextSyntax)?.TextTokens ?? (node as XmlCDataSectionSyntax)?.TextTokens) is { } tokens)
            {
                foreach (SyntaxToken token in tokens)
                {
                    AppendWords(text, token.ValueText);
                }

                continue;
            }

            (string tag, SyntaxList<XmlAttributeSyntax> attributes, SyntaxList<XmlNodeSyntax> children) = Open(node);
            bool isBlock = tag is "para" or "br" or "item" or "list" or "code";
            BreakLine(text, isBlock);
            AppendWords(text, tag == "item" ? "- " : children.Count == 0 ? Reference(attributes) ?? "" : "");
            Append(text, children);
            AppendWords(text, tag == "term" ? ": " : "");
            BreakLine(text, isBlock);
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
            else if (text.Length > 0 && !char.IsWhiteSpace(text[text.Length - 1]))
            {
                text.Append(' ');
            }
        }
    }

    private static void BreakLine(StringBuilder text, bool isBlock)
    {
        if (isBlock && text.Length > 0)
        {
            text.Length -= char.IsWhiteSpace(text[text.Length - 1]) ? 1 : 0;
            text.Append('\n');
        }
    }
}
