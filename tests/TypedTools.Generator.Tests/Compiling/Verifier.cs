using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using TypedTools.Analyzers;

namespace TypedTools.Generator.Tests;

/// <summary>Sets up the Roslyn testing packages with this runtime's assemblies, so that nothing is downloaded.</summary>
internal static class Verifier
{
    private const string Usings = "using System; using System.Collections.Generic; using System.ComponentModel.DataAnnotations; using System.Text.Json; using System.Text.Json.Serialization; using TypedTools;\n";

    public static Task AnalyzeAsync(string markup, bool withDocumentationRules = false) =>
        Prepare(new Test<EmptyCodeFixProvider>(withDocumentationRules, DocumentationMode.None), markup).RunAsync();

    public static Task FixAsync<TFix>(string markup, string expected, bool withDocumentationRules = false, DocumentationMode mode = DocumentationMode.None)
        where TFix : CodeFixProvider, new() => Prepare(new Test<TFix>(withDocumentationRules, mode) { FixedCode = Usings + expected }, markup).RunAsync();

    public static TTest Prepare<TTest>(TTest test, string markup)
        where TTest : AnalyzerTest<DefaultVerifier>
    {
        test.TestCode = Usings + markup;
        test.ReferenceAssemblies = new("net10.0");
        test.TestState.AdditionalReferences.AddRange(Project.References);
        test.TestBehaviors |= TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck;
        return test;
    }

    private sealed class Test<TFix> : CSharpCodeFixTest<EmptyDiagnosticAnalyzer, TFix, DefaultVerifier>
        where TFix : CodeFixProvider, new()
    {
        private readonly bool _withDocumentationRules;
        private readonly DocumentationMode _mode;

        public Test(bool withDocumentationRules, DocumentationMode mode)
        {
            (_withDocumentationRules, _mode) = (withDocumentationRules, mode);
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck;
        }

        protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => [_withDocumentationRules ? new DocumentationAnalyzer() : new DeclarationAnalyzer()];

        protected override IEnumerable<Type> GetSourceGenerators() => [typeof(ToolGenerator)];

        protected override ParseOptions CreateParseOptions() => new CSharpParseOptions(LanguageVersion.CSharp14, _mode);
    }
}
