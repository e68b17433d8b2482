using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using TypedTools.Analyzers;

namespace TypedTools.Generator.Tests;

public class SuppressorTests
{
    [Fact]
    public async Task Only_attributes_that_generated_code_enforces_lose_their_trimming_warning()
    {
        var project = new Project(
            "record Line([MinLength(1)] string A) { [Length(1, 2)] public int[] B { get; init; } = [1]; } record Unused([MinLength(7)] string A);",
            "namespace N; [StructuredOutput] partial record Answer([property: MaxLength(3)] string A);",
            """
            partial class T
            {
                [Tool] void A(Line[] lines, [Range(typeof(decimal), "1", "2")] decimal a, [Range(typeof(TimeSpan), "1", "2")] TimeSpan b) { }
                void B([MaxLength(8)] string a) { }
            }
            """);

        ImmutableArray<Diagnostic> left = await project.Output.WithAnalyzers([new TrimAnalyzer(), new ValidationTrimSuppressor()]).GetAnalyzerDiagnosticsAsync();

        Assert.Equal(
            ["MaxLength(8)", "MinLength(7)", """Range(typeof(TimeSpan), "1", "2")"""],
            left.Where(each => !each.IsSuppressed).Select(each => each.Location.SourceTree.GetText().ToString(each.Location.SourceSpan)).Order());
    }

    // Stands in for the SDK's, which tests/TypedTools.AotConsumer meets.
#pragma warning disable RS1001 // It is handed to the compilation, and must not be discovered.
    private sealed class TrimAnalyzer : DiagnosticAnalyzer
#pragma warning restore RS1001
    {
        public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rule("IL2026")];

        public override void Initialize(AnalysisContext context)
        {
            context.EnableConcurrentExecution();
            context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
            context.RegisterSyntaxNodeAction(Analyze, SyntaxKind.Attribute);
        }

        private static DiagnosticDescriptor Rule(string id) => new(id, "Trimming", "Trimming", "Trimming", DiagnosticSeverity.Warning, isEnabledByDefault: true);

        private void Analyze(SyntaxNodeAnalysisContext context)
        {
            if (context.Node.ToString().Contains('('))
            {
                context.ReportDiagnostic(Diagnostic.Create(SupportedDiagnostics[0], context.Node.GetLocation()));
            }
        }
    }
}
