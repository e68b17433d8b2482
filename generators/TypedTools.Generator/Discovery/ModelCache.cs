using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Discovery;

/// <summary>The models that one file gives.</summary>
internal sealed record FileModel(EquatableArray<ToolModel> Tools, EquatableArray<StructuredOutputModel> Outputs);

/// <summary>Finds and parses the marked declarations, and keeps their models for as long as the <see cref="ProjectOutline"/> stays the same.</summary>
/// <remarks>ForAttributeWithMetadataName would bind every tool again after each keystroke, which takes several times the budget for a large project.</remarks>
internal sealed class ModelCache
{
    private const int ManyTools = 100;

    private static readonly Regex NamedInheritance = new(@"inheritdoc(?!\s*/?>)");

    private readonly ConcurrentDictionary<Place, Parsed> _models = new();

    public ImmutableArray<FileModel> Read(Compilation compilation, CancellationToken cancellation)
    {
        FileOutline[] files = [.. compilation.SyntaxTrees.Select(FileOutline.Of)];
        Func<string, bool> isTool = Spellings("Tool", files).Contains;
        Func<string, bool> isOutput = Spellings("StructuredOutput", files).Contains;
        (Place Place, Candidate Candidate)[] marked = [.. files
            .SelectMany((outline, file) => outline.Candidates.Select((candidate, position) => (Place: new Place(file, position), Candidate: candidate)))
            .Where(each => each.Candidate.Attributes.Any(each.Candidate.Node is MethodDeclarationSyntax ? isTool : isOutput))];

        object?[] models = new object?[marked.Length];
        List<int> stale = [];
        for (int index = 0; index < marked.Length; index++)
        {
            if (_models.TryGetValue(marked[index].Place, out Parsed? known) && known.Signature == marked[index].Candidate.Signature)
            {
                models[index] = known.Model;
            }
            else
            {
                stale.Add(index);
            }
        }

        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = compilation.Options.ConcurrentBuild && stale.Count >= ManyTools ? -1 : 1 };
        Parallel.ForEach(stale, options, index => models[index] = Refresh(marked[index].Place, marked[index].Candidate, compilation, cancellation));
        return [.. Enumerable.Range(0, marked.Length)
            .GroupBy(index => marked[index].Place.File, index => models[index])
            .Select(file => new FileModel(new(file.OfType<ToolModel>()), new(file.OfType<StructuredOutputModel>())))];
    }

    private static HashSet<string> Spellings(string name, FileOutline[] files)
    {
        const string Suffix = "Attribute";
        IEnumerable<string> aliases = files.SelectMany(file => file.Aliases).Where(each => each.Target == name + Suffix).Select(each => each.Alias);
        return [.. aliases.Append(name + Suffix).SelectMany(each => new[] { each, each.EndsWith(Suffix, StringComparison.Ordinal) ? each.Substring(0, each.Length - Suffix.Length) : each })];
    }

    // It may inherit from another tool, whose comment the outline leaves out.
    private static bool MayInheritComment(MemberDeclarationSyntax node) =>
        node is MethodDeclarationSyntax && (node.Modifiers.Any(SyntaxKind.OverrideKeyword) || NamedInheritance.IsMatch(node.GetLeadingTrivia().ToFullString()));

    private static object? Parse(MemberDeclarationSyntax node, SemanticModel semantics, CancellationToken cancellation) => semantics.GetDeclaredSymbol(node, cancellation) switch
    {
        IMethodSymbol method when Owns(node, method.ToolAttribute()) => ToolParser.Parse(method.PartialDefinitionPart ?? method, semantics.Compilation, new(), cancellation),
        INamedTypeSymbol type when Owns(node, StructuredOutputParser.FindAttribute(type)) => StructuredOutputParser.Parse(type, semantics.Compilation, new(), cancellation),
        _ => null,
    };

    // With the attribute on two parts of a partial declaration, only one may make the file.
    private static bool Owns(SyntaxNode node, AttributeData? first) =>
        first?.ApplicationSyntaxReference is { } syntax && syntax.SyntaxTree == node.SyntaxTree && node.Span.Contains(syntax.Span);

    private object? Refresh(Place place, Candidate candidate, Compilation compilation, CancellationToken cancellation)
    {
        object? model = Parse(candidate.Node, compilation.GetSemanticModel(candidate.Node.SyntaxTree), cancellation);
        if (!MayInheritComment(candidate.Node))
        {
            _models[place] = new(candidate.Signature, model);
        }

        return model;
    }

    /// <summary>The outline fixes which candidates there are, so a position identifies one.</summary>
    private readonly record struct Place(int File, int Position);

    private sealed record Parsed(ulong Signature, object? Model);
}
