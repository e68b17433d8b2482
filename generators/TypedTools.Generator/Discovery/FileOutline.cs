using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Generator.Discovery;

/// <summary>A declaration that has attributes, and so may be ours.</summary>
/// <param name="Node">The method or the type.</param>
/// <param name="Attributes">The last word of each attribute's name.</param>
/// <param name="Signature">A hash of the part of it that <see cref="FileOutline.Hash"/> leaves out.</param>
internal sealed record Candidate(MemberDeclarationSyntax Node, string[] Attributes, ulong Signature);

/// <summary>What one file declares, found from its syntax alone.</summary>
internal sealed class FileOutline
{
    // Those of FNV-1a.
    private const ulong EmptyHash = 14695981039346656037;
    private const ulong HashPrime = 1099511628211;

    private static readonly ConditionalWeakTable<SyntaxTree, FileOutline> Known = new();

    private int _hashedTo;
    private bool _mayHaveLinks;

    /// <summary>
    /// A hash of all in the file that another declaration's model can depend on. It leaves out the bodies of methods,
    /// and the comment, parameters and return type of a tool, which matter to that tool alone.
    /// </summary>
    public ulong Hash { get; private set; } = EmptyHash;

    public List<Candidate> Candidates { get; } = [];

    public List<(string Alias, string Target)> Aliases { get; } = [];

    public List<CommentLink> Links { get; } = [];

    public static FileOutline Of(SyntaxTree tree) => Known.GetValue(tree, Create);

    private static FileOutline Create(SyntaxTree tree)
    {
        string text = tree.GetText().ToString();
        var outline = new FileOutline { _mayHaveLinks = CommentLinks.MayBeIn(text) };
        outline.Visit(tree.GetRoot(), text);
        outline.HashUpTo(text, text.Length);
        return outline;
    }

    private static ulong Mix(ulong hash, string text, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            hash = unchecked((hash ^ text[i]) * HashPrime);
        }

        return hash;
    }

    private static string LastWord(NameSyntax? name) => name switch
    {
        QualifiedNameSyntax qualified => qualified.Right.Identifier.ValueText,
        AliasQualifiedNameSyntax aliased => aliased.Name.Identifier.ValueText,
        SimpleNameSyntax simple => simple.Identifier.ValueText,
        _ => "",
    };

    private static string[] AttributesOf(MemberDeclarationSyntax member)
    {
        if (member.AttributeLists.Count == 0)
        {
            return [];
        }

        return member.AttributeLists
            .SelectMany(list => list.Attributes)
            .Select(attribute => LastWord(attribute.Name))
            .ToArray();
    }

    private static bool IsSelfContainedTool(MethodDeclarationSyntax method, string[] attributes) =>
        attributes.Any(name => name is "Tool" or "ToolAttribute")
        && !method.Modifiers.Any(SyntaxKind.PartialKeyword)
        && method.ExplicitInterfaceSpecifier is null
        && method.Parent is not InterfaceDeclarationSyntax;

    // These decide whether it is a tool at all, and which generated members clash with others or hide them.
    private static string SharedPartOf(MethodDeclarationSyntax tool)
    {
        var shared = new StringBuilder();
        foreach (AttributeListSyntax list in tool.AttributeLists)
        {
            foreach (AttributeSyntax attribute in list.Attributes)
            {
                shared.Append($"[{list.Target}{attribute.Name}]");
            }
        }

        shared.Append($"{tool.Modifiers} {tool.Identifier.ValueText};");
        return shared.ToString();
    }

    private void Visit(SyntaxNode parent, string text)
    {
        foreach (SyntaxNode node in parent.ChildNodes())
        {
            if (_mayHaveLinks && node is MemberDeclarationSyntax member && CommentLinks.On(member) is { } link)
            {
                Links.Add(link);
            }

            switch (node)
            {
                case UsingDirectiveSyntax { Alias: { } alias } directive:
                    Aliases.Add((alias.Name.Identifier.ValueText, LastWord(directive.Name)));
                    break;
                case MethodDeclarationSyntax method:
                    VisitMethod(method, text);
                    break;
                case GlobalStatementSyntax { ContainsDirectives: false }:
                    SkipStatement(node, text);
                    break;
                case TypeDeclarationSyntax type:
                    VisitType(type, text);
                    break;
                case BaseNamespaceDeclarationSyntax:
                    Visit(node, text);
                    break;
            }
        }
    }

    // A comment at the top of a file can mark it as generated.
    private void SkipStatement(SyntaxNode statement, string text)
    {
        bool opensFile = statement.FullSpan.Start == 0;
        Skip(text, opensFile ? statement.SpanStart : statement.FullSpan.Start, statement.FullSpan.End);
    }

    private void VisitType(TypeDeclarationSyntax type, string text)
    {
        string[] attributes = AttributesOf(type);
        if (attributes.Length > 0)
        {
            Candidates.Add(new Candidate(type, attributes, EmptyHash));
        }

        Visit(type, text);
    }

    private void VisitMethod(MethodDeclarationSyntax method, string text)
    {
        string[] attributes = AttributesOf(method);
        int start = method.FullSpan.Start;
        int end = method.FullSpan.End;
        int bodyStart = method.Body?.SpanStart ?? method.ExpressionBody?.SpanStart ?? end;
        if (attributes.Length > 0)
        {
            ulong signature = Mix(EmptyHash, text, start, bodyStart);
            Candidates.Add(new Candidate(method, attributes, signature));
        }

        // A directive such as #nullable reaches past the method that holds it.
        if (method.ContainsDirectives)
        {
            return;
        }

        if (!IsSelfContainedTool(method, attributes))
        {
            Skip(text, bodyStart, end);
            return;
        }

        Skip(text, start, end);
        string shared = SharedPartOf(method);
        Hash = Mix(Hash, shared, 0, shared.Length);
    }

    private void Skip(string text, int start, int end)
    {
        HashUpTo(text, start);
        _hashedTo = end;
    }

    private void HashUpTo(string text, int position) => Hash = Mix(Hash, text, _hashedTo, position);
}
