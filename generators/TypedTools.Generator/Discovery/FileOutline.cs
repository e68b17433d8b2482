using System.Runtime.CompilerServices;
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

    /// <summary>
    /// A hash of all in the file that another declaration's model can depend on. It leaves out the bodies of methods,
    /// and the comment, parameters and return type of a tool, which matter to that tool alone.
    /// </summary>
    public ulong Hash { get; private set; } = EmptyHash;

    public List<Candidate> Candidates { get; } = [];

    public List<(string Alias, string Target)> Aliases { get; } = [];

    public static FileOutline Of(SyntaxTree tree) => Known.GetValue(tree, Create);

    private static FileOutline Create(SyntaxTree tree)
    {
        var outline = new FileOutline();
        string text = tree.GetText().ToString();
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

    private void Visit(SyntaxNode parent, string text)
    {
        foreach (SyntaxNode node in parent.ChildNodes())
        {
            switch (node)
            {
                case UsingDirectiveSyntax { Alias: { } alias } directive:
                    Aliases.Add((alias.Name.Identifier.ValueText, LastWord(directive.Name)));
                    break;
                case MethodDeclarationSyntax method:
                    VisitMethod(method, text);
                    break;
                case GlobalStatementSyntax { ContainsDirectives: false }:
                    Skip(text, node.FullSpan.Start, node.FullSpan.End);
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

        // Its name and modifiers decide which generated members clash with others, or hide them.
        Skip(text, start, end);
        string marks = string.Join(",", attributes);
        string shared = $"[{marks}] {method.Modifiers} {method.Identifier.ValueText};";
        Hash = Mix(Hash, shared, 0, shared.Length);
    }

    private void Skip(string text, int start, int end)
    {
        HashUpTo(text, start);
        _hashedTo = end;
    }

    private void HashUpTo(string text, int position) => Hash = Mix(Hash, text, _hashedTo, position);
}
