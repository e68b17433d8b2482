using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Discovery;

/// <summary>The models that one file gives.</summary>
internal sealed record FileModel(EquatableArray<ToolModel> Tools, EquatableArray<StructuredOutputModel> Outputs);

/// <summary>
/// Finds and parses the marked declarations, and keeps their models for as long as the <see cref="ProjectOutline"/>
/// stays the same.
/// </summary>
/// <remarks>
/// ForAttributeWithMetadataName would bind every tool again after each keystroke, which takes several times the budget
/// for a large project.
/// </remarks>
internal sealed class ModelCache
{
    private const int ManyTools = 100;
    private const int AnyNumberOfThreads = -1;
    private const string AttributeSuffix = "Attribute";

    private readonly ConcurrentDictionary<Place, Parsed> _models = new();

    public ImmutableArray<FileModel> Read(Compilation compilation, CancellationToken cancellation)
    {
        List<Marked> marked = FindMarked(compilation);
        List<Marked> stale = FillFromCache(marked);
        ParallelOptions options = OptionsFor(stale.Count, compilation, cancellation);
        Parallel.ForEach(stale, options, each => FillByParsing(each, compilation, cancellation));

        return marked
            .GroupBy(each => each.Place.File, each => each.Model)
            .Select(ToFileModel)
            .ToImmutableArray();
    }

    private static ParallelOptions OptionsFor(int staleCount, Compilation compilation, CancellationToken cancellation)
    {
        bool isWorthThreads = compilation.Options.ConcurrentBuild && staleCount >= ManyTools;
        return new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = isWorthThreads ? AnyNumberOfThreads : 1,
        };
    }

    private static FileModel ToFileModel(IEnumerable<object?> models) => new(
        new EquatableArray<ToolModel>(models.OfType<ToolModel>()),
        new EquatableArray<StructuredOutputModel>(models.OfType<StructuredOutputModel>()));

    private static List<Marked> FindMarked(Compilation compilation)
    {
        FileOutline[] files = [.. compilation.SyntaxTrees.Select(FileOutline.Of)];
        HashSet<string> toolMarks = Spellings("ToolAttribute", files);
        HashSet<string> outputMarks = Spellings("StructuredOutputAttribute", files);
        List<Marked> marked = [];
        for (int file = 0; file < files.Length; file++)
        {
            List<Candidate> candidates = files[file].Candidates;
            for (int position = 0; position < candidates.Count; position++)
            {
                Candidate candidate = candidates[position];
                HashSet<string> marks = candidate.Node is MethodDeclarationSyntax ? toolMarks : outputMarks;
                if (marks.Overlaps(candidate.Attributes))
                {
                    marked.Add(new Marked(new Place(file, position), candidate));
                }
            }
        }

        return marked;
    }

    private static HashSet<string> Spellings(string attribute, FileOutline[] files)
    {
        string[] names = files
            .SelectMany(file => file.Aliases)
            .Where(each => each.Target == attribute)
            .Select(each => each.Alias)
            .Append(attribute)
            .ToArray();
        return [.. names, .. names.Select(WithoutSuffix)];
    }

    private static string WithoutSuffix(string name) => name.EndsWith(AttributeSuffix, StringComparison.Ordinal)
        ? name.Substring(0, name.Length - AttributeSuffix.Length)
        : name;

    // It may inherit from another tool, whose comment and parameters the outline leaves out.
    private static bool MayInheritFromTool(MemberDeclarationSyntax node)
    {
        if (node is not MethodDeclarationSyntax)
        {
            return false;
        }

        return node.Modifiers.Any(SyntaxKind.OverrideKeyword) || CommentLinks.On(node) is not null;
    }

    private static object? Parse(MemberDeclarationSyntax node, Compilation compilation, CancellationToken cancellation)
    {
        SemanticModel semantics = compilation.GetSemanticModel(node.SyntaxTree);
        return semantics.GetDeclaredSymbol(node, cancellation) switch
        {
            IMethodSymbol method when Owns(node, method.ToolAttribute()) =>
                ToolParser.Parse(method.PartialDefinitionPart ?? method, compilation, new Problems(), cancellation),
            INamedTypeSymbol type when Owns(node, StructuredOutputParser.FindAttribute(type)) =>
                StructuredOutputParser.Parse(type, compilation, new Problems(), cancellation),
            _ => null,
        };
    }

    // With the attribute on two parts of a partial declaration, only one may make the file.
    private static bool Owns(SyntaxNode node, AttributeData? first) =>
        first?.ApplicationSyntaxReference is { } syntax
        && syntax.SyntaxTree == node.SyntaxTree
        && node.Span.Contains(syntax.Span);

    /// <summary>Gives each declaration the model that was kept for it, and returns those that have none.</summary>
    private List<Marked> FillFromCache(List<Marked> marked)
    {
        List<Marked> stale = [];
        foreach (Marked each in marked)
        {
            if (_models.TryGetValue(each.Place, out Parsed? known) && known.Signature == each.Candidate.Signature)
            {
                each.Model = known.Model;
            }
            else
            {
                stale.Add(each);
            }
        }

        return stale;
    }

    private void FillByParsing(Marked marked, Compilation compilation, CancellationToken cancellation)
    {
        Candidate candidate = marked.Candidate;
        marked.Model = Parse(candidate.Node, compilation, cancellation);
        if (!MayInheritFromTool(candidate.Node))
        {
            _models[marked.Place] = new Parsed(candidate.Signature, marked.Model);
        }
    }

    /// <summary>The outline fixes which candidates there are, so a position identifies one.</summary>
    private readonly record struct Place(int File, int Position);

    private sealed record Marked(Place Place, Candidate Candidate)
    {
        public object? Model { get; set; }
    }

    private sealed record Parsed(ulong Signature, object? Model);
}
