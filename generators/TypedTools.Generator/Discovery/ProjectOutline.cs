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
    EquatableArray<FileState> Files,
    EquatableArray<ulong> InheritedSignatures)
{
    public static ProjectOutline Of(Compilation compilation, CancellationToken cancellation)
    {
        SyntaxTreeOptionsProvider? settings = compilation.Options.SyntaxTreeOptionsProvider;
        IEnumerable<FileState> files = compilation.SyntaxTrees
            .Select(tree => FileState.Of(tree, settings, cancellation));
        FileOutline[] outlines = [.. compilation.SyntaxTrees.Select(FileOutline.Of)];

        // The editor replaces the provider of settings at will.
        return new ProjectOutline(
            Assembly: compilation.AssemblyName,
            Options: compilation.Options.WithSyntaxTreeOptionsProvider(null),
            References: new EquatableArray<MetadataReference>(compilation.References),
            Files: new EquatableArray<FileState>(files),
            InheritedSignatures: CommentLinks.InheritedSignatures(outlines));
    }
}

/// <summary>
/// A file as the compiler sees it. One that its path or its settings mark as generated has no nullable annotations.
/// </summary>
internal readonly record struct FileState(ulong Hash, ParseOptions Options, string Path, GeneratedKind Generated)
{
    public static FileState Of(SyntaxTree tree, SyntaxTreeOptionsProvider? settings, CancellationToken cancellation)
    {
        GeneratedKind generated = settings?.IsGenerated(tree, cancellation) ?? GeneratedKind.Unknown;
        return new FileState(FileOutline.Of(tree).Hash, tree.Options, tree.FilePath, generated);
    }
}
