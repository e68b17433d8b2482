using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Discovery;

/// <summary>All that a tool's model depends on, apart from its own signature. While this is unchanged, so are the models of untouched tools.</summary>
internal sealed record ProjectOutline(string? Assembly, CompilationOptions Options, EquatableArray<MetadataReference> References, EquatableArray<(ulong Hash, ParseOptions Options)> Files)
{
    public static ProjectOutline Of(Compilation compilation) => new(
        compilation.AssemblyName,

        // The editor replaces this provider of diagnostic severities at will.
        compilation.Options.WithSyntaxTreeOptionsProvider(null),
        new(compilation.References),
        new(compilation.SyntaxTrees.Select(tree => (FileOutline.Of(tree).Hash, tree.Options))));
}
