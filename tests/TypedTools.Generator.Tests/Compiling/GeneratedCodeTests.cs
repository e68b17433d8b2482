using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace TypedTools.Generator.Tests;

public class GeneratedCodeTests
{
    [Fact]
    public Task The_generated_code_matches_the_snapshot()
    {
        string folder = Path.Combine(Needs.RepositoryRoot, "tests", "TypedTools.Generator.Tests", "Snapshot");
        Test test = Verifier.Prepare(new Test(), File.ReadAllText(Path.Combine(folder, "Shop.cs")));
        foreach (string file in Directory.GetFiles(folder, "*.g.cs").Order(StringComparer.Ordinal))
        {
            test.TestState.GeneratedSources.Add((typeof(ToolGenerator), Path.GetFileName(file), SourceText.From(File.ReadAllText(file), Encoding.UTF8)));
        }

        return test.RunAsync();
    }

    private sealed class Test : CSharpSourceGeneratorTest<ToolGenerator, DefaultVerifier>
    {
        protected override ParseOptions CreateParseOptions() => new CSharpParseOptions(LanguageVersion.CSharp14);
    }
}
