using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Discovery;

/// <summary>An <c>inheritdoc</c> that names its source.</summary>
/// <param name="Heir">The method that has it, or null if a kept model may read it with no link between.</param>
/// <param name="Source">The name of the member that it inherits from.</param>
internal readonly record struct CommentLink(string? Heir, string Source);

/// <summary>Finds the tools whose comments other models inherit, and which so matter to the whole project.</summary>
internal static class CommentLinks
{
    private static readonly Regex NamedInheritance = new(@"inheritdoc(?!\s*/?>)");

    public static bool MayBeIn(string text) => NamedInheritance.IsMatch(text);

    public static CommentLink? On(MemberDeclarationSyntax member)
    {
        if (!MayBeIn(member.GetLeadingTrivia().ToFullString()) || DocComment.NamedSource(member) is not { } source)
        {
            return null;
        }

        // The attribute of a partial method may be on its other part.
        return member is MethodDeclarationSyntax method && !method.Modifiers.Any(SyntaxKind.PartialKeyword)
            ? new CommentLink(method.Identifier.ValueText, source)
            : new CommentLink(Heir: null, source);
    }

    /// <summary>The signatures of the methods that a chain of links leads to. Any method of the name counts.</summary>
    public static EquatableArray<ulong> InheritedSignatures(FileOutline[] files)
    {
        ILookup<string?, string> sources = files
            .SelectMany(file => file.Links)
            .ToLookup(link => link.Heir, link => link.Source);
        HashSet<string> reached = [];
        var pending = new Stack<string>(sources[null]);
        while (pending.Count > 0)
        {
            string name = pending.Pop();
            bool isNew = reached.Add(name);
            if (!isNew)
            {
                continue;
            }

            foreach (string source in sources[name])
            {
                pending.Push(source);
            }
        }

        if (reached.Count == 0)
        {
            return default;
        }

        IEnumerable<ulong> signatures = files
            .SelectMany(file => file.Candidates)
            .Where(each => each.Node is MethodDeclarationSyntax method && reached.Contains(method.Identifier.ValueText))
            .Select(each => each.Signature);
        return new EquatableArray<ulong>(signatures);
    }
}
