using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Discovery;

/// <summary>
/// All that a tool's model depends on, apart from its own signature. While this is unchanged, so are the models of
/// untouched tools.
/// </summary>
internal sealed record ProjectOutline(
    string? Assembly,
    CompilationOptions Options,
    EquatableArray<MetadataReference> References,
    EquatableArray<FileState> Files)
{
    public static ProjectOutline Of(Compilation compilation)
    {
        // The editor replaces this provider of diagnostic severities at will.
        CompilationOptions options = compilation.Options.WithSyntaxTreeOptionsProvider(null);
        return new ProjectOutline(
            compilation.AssemblyName,
            options,
            new EquatableArray<MetadataReference>(compilation.References),
            new EquatableArray<FileState>(compilation.SyntaxTrees.Select(FileState.Of)));
    }
}

internal readonly record struct FileState(ulong Hash, ParseOptions Options)
{
    public static FileState Of(SyntaxTree tree) => new(FileOutline.Of(tree).Hash, tree.Options);
}
