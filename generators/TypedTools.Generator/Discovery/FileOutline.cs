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
    private const ulong EmptyHash = 14695981039346656037;

    private static readonly ConditionalWeakTable<SyntaxTree, FileOutline> Known = new();

    private int _hashedTo;

    /// <summary>
    /// A hash of all in the file that another declaration's model can depend on. It leaves out the bodies of methods,
    /// and the comment, parameters and return type of a tool, which matter to that tool alone.
    /// </summary>
    public ulong Hash { get; private set; } = EmptyHash;

    public List<Candidate> Candidates { get; } = [];

    public List<(string Alias, string Target)> Aliases { get; } = [];

    public static FileOutline Of(SyntaxTree tree) => Known.GetValue(tree, static each =>
    {
        var outline = new FileOutline();
        string text = each.GetText().ToString();
        outline.Visit(each.GetRoot(), text);
        outline.Skip(text, text.Length, text.Length);
        return outline;
    });

    // FNV-1a.
    private static ulong Mix(ulong hash, string text, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            hash = unchecked((hash ^ text[i]) * 1099511628211);
        }

        return hash;
    }

    private static string LastWord(NameSyntax? name) =>
        ((name as QualifiedNameSyntax)?.Right ?? (name as AliasQualifiedNameSyntax)?.Name ?? name as SimpleNameSyntax)?.Identifier.ValueText ?? "";

    private static string[] AttributesOf(MemberDeclarationSyntax member) =>
        member.AttributeLists.Count == 0 ? [] : [.. member.AttributeLists.SelectMany(list => list.Attributes).Select(attribute => LastWord(attribute.Name))];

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
                case TypeDeclarationSyntax type when AttributesOf(type) is { Length: > 0 } attributes:
                    Candidates.Add(new(type, attributes, EmptyHash));
                    Visit(node, text);
                    break;
                case TypeDeclarationSyntax or BaseNamespaceDeclarationSyntax:
                    Visit(node, text);
                    break;
            }
        }
    }

    private void VisitMethod(MethodDeclarationSyntax method, string text)
    {
        string[] attributes = AttributesOf(method);
        (int start, int end) = (method.FullSpan.Start, method.FullSpan.End);
        int body = ((SyntaxNode?)method.Body ?? method.ExpressionBody)?.SpanStart ?? end;
        if (attributes.Length > 0)
        {
            Candidates.Add(new(method, attributes, Mix(EmptyHash, text, start, body)));
        }

        // A directive such as #nullable reaches past the method that holds it.
        if (method.ContainsDirectives)
        {
            return;
        }

        if (!attributes.Any(name => name is "Tool" or "ToolAttribute") || method.Modifiers.Any(SyntaxKind.PartialKeyword) || method.Parent is InterfaceDeclarationSyntax)
        {
            Skip(text, body, end);
            return;
        }

        // Its name and modifiers decide which generated members clash with others, or hide them.
        Skip(text, start, end);
        string shared = $"[{string.Join(",", attributes)}] {method.Modifiers} {method.ExplicitInterfaceSpecifier}{method.Identifier.ValueText};";
        Hash = Mix(Hash, shared, 0, shared.Length);
    }

    private void Skip(string text, int start, int end)
    {
        Hash = Mix(Hash, text, _hashedTo, start);
        _hashedTo = end;
    }
}
