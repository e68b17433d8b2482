using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace TypedTools.Generator.Parsing;

/// <summary>A <c>param</c> tag. <paramref name="Location"/> is that of the name inside it.</summary>
internal sealed record ParamTag(string Name, string Text, Location? Location);

/// <summary>A doc comment as plain text. It is parsed from the source, since the compiler ignores it when the documentation file is off.</summary>
internal sealed class DocComment
{
    private const int MaxInheritance = 8;

    private static readonly DocComment None = new();
    private static readonly ConditionalWeakTable<SyntaxNode, DocComment> Parsed = new();

    private bool _inherits;
    private string? _inheritedName;

    public string Summary { get; private set; } = "";

    public List<ParamTag> Parameters { get; } = [];

    public static DocComment Of(ISymbol symbol) => Of(symbol.OriginalDefinition, MaxInheritance);

    /// <summary>The comment on the symbol itself, without what it inherits.</summary>
    public static DocComment On(ISymbol symbol)
    {
        IEnumerable<SyntaxReference> declarations = symbol is IMethodSymbol { PartialImplementationPart: { } other }
            ? symbol.DeclaringSyntaxReferences.Concat(other.DeclaringSyntaxReferences)
            : symbol.DeclaringSyntaxReferences;
        foreach (SyntaxReference declaration in declarations)
        {
            SyntaxNode node = declaration.GetSyntax();
            if ((node is VariableDeclaratorSyntax ? node.Parent?.Parent : node) is MemberDeclarationSyntax member && Parsed.GetValue(member, ParseSource) is var comment && comment != None)
            {
                return comment;
            }
        }

        return symbol.DeclaringSyntaxReferences.IsEmpty && symbol.GetDocumentationCommentXml() is { Length: > 0 } xml ? Parse("///" + xml.Replace("\n", "\n///"), null) : None;
    }

    public string Parameter(string name) => Parameters.Find(tag => tag.Name == name)?.Text ?? "";

    private static DocComment Of(ISymbol symbol, int hops)
    {
        DocComment own = On(symbol);
        if ((own != None && !own._inherits) || hops == 0 || Source(symbol, own._inheritedName) is not { } source)
        {
            return own;
        }

        DocComment inherited = Of(source.OriginalDefinition, hops - 1);
        var merged = new DocComment { Summary = own.Summary.Length > 0 ? own.Summary : inherited.Summary };
        merged.Parameters.AddRange(own.Parameters.Concat(inherited.Parameters));
        return merged;
    }

    private static ISymbol? Source(ISymbol symbol, string? name)
    {
        if (symbol.ContainingType is not { } type || symbol is ITypeSymbol)
        {
            return null;
        }

        if (name is not null)
        {
            // The generator's cache counts on a tool's comment reaching no property or field.
            return type.AndBases().Concat(type.AllInterfaces).SelectMany(owner => owner.GetMembers(name))
                .FirstOrDefault(member => !SymbolEqualityComparer.Default.Equals(member, symbol) && (symbol is IMethodSymbol || member.ToolAttribute() is null));
        }

        return (symbol as IMethodSymbol)?.OverriddenMethod ?? (symbol as IPropertySymbol)?.OverriddenProperty
            ?? type.AllInterfaces.SelectMany(contract => contract.GetMembers(symbol.Name))
                .FirstOrDefault(member => SymbolEqualityComparer.Default.Equals(type.FindImplementationForInterfaceMember(member), symbol));
    }

    private static DocComment ParseSource(SyntaxNode node)
    {
        string trivia = node.GetLeadingTrivia().ToFullString();
        return trivia.Contains("///") || trivia.Contains("/**") ? Parse(trivia, node) : None;
    }

    private static DocComment Parse(string trivia, SyntaxNode? owner)
    {
        DocComment comment = None;
        foreach (SyntaxTrivia piece in SyntaxFactory.ParseLeadingTrivia(trivia))
        {
            if (piece.GetStructure() is DocumentationCommentTriviaSyntax documentation)
            {
                comment = comment == None ? new() : comment;
                comment.Read(documentation.Content, owner);
            }
        }

        return comment;
    }

    private void Read(SyntaxList<XmlNodeSyntax> content, SyntaxNode? owner)
    {
        foreach (XmlNodeSyntax node in content)
        {
            (string tag, SyntaxList<XmlAttributeSyntax> attributes, SyntaxList<XmlNodeSyntax> children) = DocText.Open(node);
            switch (tag)
            {
                case "member" or "doc":
                    Read(children, owner);
                    break;
                case "summary":
                    Summary = DocText.Flatten(children);
                    break;
                case "inheritdoc":
                    _inherits = true;
                    _inheritedName = DocText.Reference(attributes);
                    break;
                case "param" when attributes.OfType<XmlNameAttributeSyntax>().FirstOrDefault()?.Identifier.Identifier is { IsMissing: false } name:
                    Parameters.Add(new(name.ValueText, DocText.Flatten(children), owner?.SyntaxTree.GetLocation(new TextSpan(owner.FullSpan.Start + name.SpanStart, name.Span.Length))));
                    break;
            }
        }

        // A comment with no tags at all is its own summary.
        if (content.All(node => node is XmlTextSyntax) && Summary.Length == 0)
        {
            Summary = DocText.Flatten(content);
        }
    }
}
