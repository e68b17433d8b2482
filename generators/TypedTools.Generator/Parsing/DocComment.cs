using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace TypedTools.Generator.Parsing;

/// <summary>A <c>param</c> tag. <paramref name="Location"/> is that of the name inside it.</summary>
internal sealed record ParamTag(string Name, string Text, Location? Location);

/// <summary>
/// A doc comment as plain text. It is parsed from the source, since the compiler ignores it when the documentation
/// file is off.
/// </summary>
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
        foreach (SyntaxReference declaration in DeclarationsOf(symbol))
        {
            DocComment comment = Above(declaration.GetSyntax());
            if (comment != None)
            {
                return comment;
            }
        }

        if (symbol.DeclaringSyntaxReferences.IsEmpty && symbol.GetDocumentationCommentXml() is { Length: > 0 } xml)
        {
            return Parse("///" + xml.Replace("\n", "\n///"), owner: null);
        }

        return None;
    }

    /// <summary>The name of the member that a declaration's <c>inheritdoc</c> points to, if it names one.</summary>
    public static string? NamedSource(MemberDeclarationSyntax member) => Above(member)._inheritedName;

    public string Parameter(string name) => Parameters.Find(tag => tag.Name == name)?.Text ?? "";

    private static IEnumerable<SyntaxReference> DeclarationsOf(ISymbol symbol) =>
        symbol is IMethodSymbol { PartialImplementationPart: { } implementation }
            ? symbol.DeclaringSyntaxReferences.Concat(implementation.DeclaringSyntaxReferences)
            : symbol.DeclaringSyntaxReferences;

    private static DocComment Above(SyntaxNode declaration)
    {
        SyntaxNode? owner = declaration is VariableDeclaratorSyntax ? declaration.Parent?.Parent : declaration;
        return owner is MemberDeclarationSyntax ? Parsed.GetValue(owner, ParseSource) : None;
    }

    private static DocComment Of(ISymbol symbol, int hopsLeft)
    {
        DocComment own = On(symbol);
        bool standsAlone = own != None && !own._inherits;
        if (standsAlone || hopsLeft == 0 || Source(symbol, own._inheritedName) is not { } source)
        {
            return own;
        }

        DocComment inherited = Of(source.OriginalDefinition, hopsLeft - 1);
        var merged = new DocComment { Summary = own.Summary.Length > 0 ? own.Summary : inherited.Summary };
        merged.Parameters.AddRange(own.Parameters);
        bool hasSameParameters = own._inheritedName is null;
        foreach (ParamTag tag in inherited.Parameters)
        {
            merged.Parameters.Add(hasSameParameters ? Rename(tag, source, symbol) : tag);
        }

        return merged;
    }

    // An override or an implementation may give a parameter another name.
    private static ParamTag Rename(ParamTag tag, ISymbol source, ISymbol heir)
    {
        IParameterSymbol? original = (source as IMethodSymbol)?.Parameters
            .FirstOrDefault(each => each.Name == tag.Name);
        if (original is null || heir is not IMethodSymbol method)
        {
            return tag;
        }

        return tag with { Name = method.Parameters[original.Ordinal].Name };
    }

    private static ISymbol? Source(ISymbol symbol, string? name) => symbol switch
    {
        ITypeSymbol or { ContainingType: null } => null,
        _ when name is not null => MemberNamed(name, symbol),
        IMethodSymbol { OverriddenMethod: { } method } => method,
        IPropertySymbol { OverriddenProperty: { } property } => property,
        _ => ImplementedMember(symbol),
    };

    private static ISymbol? MemberNamed(string name, ISymbol heir)
    {
        INamedTypeSymbol type = heir.ContainingType;
        return type.AndBases()
            .Concat(type.AllInterfaces)
            .SelectMany(owner => owner.GetMembers(name))
            .FirstOrDefault(member => !SymbolEqualityComparer.Default.Equals(member, heir));
    }

    private static ISymbol? ImplementedMember(ISymbol symbol)
    {
        INamedTypeSymbol type = symbol.ContainingType;
        return type.AllInterfaces
            .SelectMany(contract => contract.GetMembers(symbol.Name))
            .FirstOrDefault(IsImplemented);

        bool IsImplemented(ISymbol member) =>
            SymbolEqualityComparer.Default.Equals(type.FindImplementationForInterfaceMember(member), symbol);
    }

    private static DocComment ParseSource(SyntaxNode node)
    {
        string trivia = node.GetLeadingTrivia().ToFullString();
        return trivia.Contains("///") || trivia.Contains("/**") ? Parse(trivia, node) : None;
    }

    private static DocComment Parse(string trivia, SyntaxNode? owner)
    {
        DocComment? comment = null;
        foreach (SyntaxTrivia piece in SyntaxFactory.ParseLeadingTrivia(trivia))
        {
            if (piece.GetStructure() is DocumentationCommentTriviaSyntax documentation)
            {
                comment ??= new DocComment();
                comment.Read(documentation.Content, owner);
            }
        }

        return comment ?? None;
    }

    private void Read(SyntaxList<XmlNodeSyntax> content, SyntaxNode? owner)
    {
        foreach (XmlNodeSyntax node in content)
        {
            DocElement element = DocElement.Of(node);
            switch (element.Tag)
            {
                case "member" or "doc":
                    Read(element.Children, owner);
                    break;
                case "summary":
                    Summary = DocText.Flatten(element.Children);
                    break;
                case "inheritdoc":
                    _inherits = true;
                    _inheritedName = element.Reference;
                    break;
                case "param":
                    ReadParameter(element, owner);
                    break;
            }
        }

        // A comment with no tags at all is its own summary.
        if (content.All(node => node is XmlTextSyntax) && Summary.Length == 0)
        {
            Summary = DocText.Flatten(content);
        }
    }

    private void ReadParameter(DocElement element, SyntaxNode? owner)
    {
        XmlNameAttributeSyntax? attribute = element.Attributes.OfType<XmlNameAttributeSyntax>().FirstOrDefault();
        if (attribute?.Identifier.Identifier is not { IsMissing: false } name)
        {
            return;
        }

        Location? location = null;
        if (owner is not null)
        {
            // The comment was parsed apart from its file, so its positions start from zero.
            var span = new TextSpan(owner.FullSpan.Start + name.SpanStart, name.Span.Length);
            location = owner.SyntaxTree.GetLocation(span);
        }

        Parameters.Add(new ParamTag(name.ValueText, DocText.Flatten(element.Children), location));
    }
}
