using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TypedTools.Docs.Tests;

public class LayeringTests
{
    private static readonly string[] Folders = ["Json", "Messages", "Tools", "Models", "Providers", "Pipeline", "Threads"];

    [Fact]
    public void A_folder_of_the_core_uses_only_those_before_it()
    {
        Dictionary<SyntaxTree, int> layers = Folders
            .SelectMany((folder, layer) => Directory.GetFiles(Path.Combine(Needs.RepositoryRoot, "src", "TypedTools", folder), "*.cs", SearchOption.AllDirectories).Select(path => (path, layer)))
            .ToDictionary(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file.path), path: file.path), file => file.layer);
        var core = CSharpCompilation.Create("Core", layers.Keys, [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        int LayerOf(ISymbol type) => type.Locations.Min(location => layers[location.SourceTree]);
        Dictionary<string, int> declared = core.GetSymbolsWithName(_ => true, SymbolFilter.Type).GroupBy(type => type.Name).ToDictionary(types => types.Key, types => types.Max(LayerOf));

        Assert.Empty(
            from file in layers
            from name in file.Key.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where declared.GetValueOrDefault(name.Identifier.Text) > file.Value
            where core.GetSemanticModel(file.Key).GetSymbolInfo(name).Symbol is INamedTypeSymbol { Locations: [{ IsInSource: true }, ..] } type && LayerOf(type) > file.Value
            select $"{Path.GetFileName(file.Key.FilePath)} uses {name}");
    }
}
