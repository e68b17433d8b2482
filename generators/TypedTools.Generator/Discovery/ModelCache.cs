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

/// <summary>Finds and parses the marked declarations, and keeps their models for as long as the <see cref="ProjectOutline"/> stays the same.</summary>
/// <remarks>ForAttributeWithMetadataName would bind every tool again after each keystroke, which takes several times the budget for a large project.</remarks>
internal sealed class ModelCache
{
    // The outline fixes which candidates there are, so a position identifies one.
    private readonly ConcurrentDictionary<(int File, int Position), (ulong Signature, object? Model)> _models = new();

    public ImmutableArray<FileModel> Read(Compilation compilation, CancellationToken cancellation)
    {
        FileOutline[] files = [.. compilation.SyntaxTrees.Select(FileOutline.Of)];
        HashSet<string> toolNames = Spellings("Tool", files);
        HashSet<string> outputNames = Spellings("StructuredOutput", files);
        ImmutableArray<FileModel>.Builder found = ImmutableArray.CreateBuilder<FileModel>();
        for (int file = 0; file < files.Length; file++)
        {
            SemanticModel? semantics = null;
            List<object?> models = [];
            for (int position = 0; position < files[file].Candidates.Count; position++)
            {
                Candidate candidate = files[file].Candidates[position];
                if (!Array.Exists(candidate.Attributes, (candidate.Node is MethodDeclarationSyntax ? toolNames : outputNames).Contains))
                {
                    continue;
                }

                if (!_models.TryGetValue((file, position), out (ulong Signature, object? Model) known) || known.Signature != candidate.Signature)
                {
                    semantics ??= compilation.GetSemanticModel(candidate.Node.SyntaxTree);
                    known = (candidate.Signature, Parse(candidate.Node, semantics, cancellation));
                    if (!MayInheritComment(candidate.Node))
                    {
                        _models[(file, position)] = known;
                    }
                }

                models.Add(known.Model);
            }

            if (models.Count > 0)
            {
                found.Add(new(new(models.OfType<ToolModel>()), new(models.OfType<StructuredOutputModel>())));
            }
        }

        return found.ToImmutable();
    }

    private static HashSet<string> Spellings(string name, FileOutline[] files)
    {
        const string Suffix = "Attribute";
        IEnumerable<string> aliases = files.SelectMany(file => file.Aliases).Where(each => each.Target == name + Suffix).Select(each => each.Alias);
        return [.. aliases.Append(name + Suffix).SelectMany(each => new[] { each, each.EndsWith(Suffix, StringComparison.Ordinal) ? each.Substring(0, each.Length - Suffix.Length) : each })];
    }

    // It may inherit from another tool, whose comment the outline leaves out.
    private static bool MayInheritComment(MemberDeclarationSyntax node) =>
        node is MethodDeclarationSyntax && (node.Modifiers.Any(SyntaxKind.OverrideKeyword) || node.GetLeadingTrivia().ToFullString().Contains("<inheritdoc cref"));

    private static object? Parse(MemberDeclarationSyntax node, SemanticModel semantics, CancellationToken cancellation) => semantics.GetDeclaredSymbol(node, cancellation) switch
    {
        IMethodSymbol method when Owns(node, method.ToolAttribute()) => ToolParser.Parse(method.PartialDefinitionPart ?? method, semantics.Compilation, new(), cancellation),
        INamedTypeSymbol type when Owns(node, StructuredOutputParser.FindAttribute(type)) => StructuredOutputParser.Parse(type, semantics.Compilation, new(), cancellation),
        _ => null,
    };

    // With the attribute on two parts of a partial declaration, only one may make the file.
    private static bool Owns(SyntaxNode node, AttributeData? first) =>
        first?.ApplicationSyntaxReference is { } syntax && syntax.SyntaxTree == node.SyntaxTree && node.Span.Contains(syntax.Span);
}
