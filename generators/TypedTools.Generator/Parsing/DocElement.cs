using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Parsing;

/// <summary>An element of a doc comment, with or without an end tag. Any other node has an empty tag.</summary>
internal readonly record struct DocElement(
    string Tag,
    SyntaxList<XmlAttributeSyntax> Attributes = default,
    SyntaxList<XmlNodeSyntax> Children = default)
{
    /// <summary>The short name of what an element such as <c>see</c> or <c>paramref</c> points to.</summary>
    public string? Reference => Attributes.FirstOrDefault() switch
    {
        XmlNameAttributeSyntax name => name.Identifier.Identifier.ValueText,
        XmlCrefAttributeSyntax reference => ShortName(reference.Cref.ToString()),
        XmlTextAttributeSyntax { Name.LocalName.ValueText: "cref" } reference => ShortName(ValueOf(reference)),
        XmlTextAttributeSyntax other => ValueOf(other),
        _ => null,
    };

    public static DocElement Of(XmlNodeSyntax node) => node switch
    {
        XmlElementSyntax { StartTag: { } start } element =>
            new DocElement(start.Name.LocalName.ValueText, start.Attributes, element.Content),
        XmlEmptyElementSyntax element => new DocElement(element.Name.LocalName.ValueText, element.Attributes),
        _ => new DocElement(Tag: ""),
    };

    private static string ValueOf(XmlTextAttributeSyntax attribute) =>
        string.Concat(attribute.TextTokens.Select(token => token.ValueText));

    private static string ShortName(string cref)
    {
        string qualifiedName = cref.Split('(', '{', '`')[0];
        return qualifiedName.Split('.', ':').Last();
    }
}
