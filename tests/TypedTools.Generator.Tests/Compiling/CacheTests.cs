using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace TypedTools.Generator.Tests;

public class CacheTests
{
    private const string ReturnsRow = "partial class T { [Tool] Row A() => new(\"\"); }";

    private static readonly string[] Sources =
    [
        """
        public partial class T
        {
            /// <summary>First.</summary>
            [Tool] public virtual int Order(Order order, int size = Limits.Size) => 1;

            /// <summary>Second.</summary>
            [Tool] public int Other(string text) { return 2; }
        }
        """,
        "public record Order(Line[] Lines); public record Line(int Count); public static class Limits { public const int Size = 10; }",
        "public partial class Derived : T { [Tool] public override int Order(Order order, int size = 0) => 3; }",
        "public class Unrelated { int Work() => 4; } [StructuredOutput] public partial record Answer(bool Yes);",
    ];

    [Theory]
    [InlineData("=> 4", "=> 5", "")]
    [InlineData("int Work()", "public string Added { get; } long Work()", "")]
    [InlineData("return 2", "return 20", "")]
    [InlineData("Second.", "Changed.", "T.OtherTool")]
    [InlineData("string text", "string? text, int more", "T.OtherTool")]
    [InlineData("First.", "Changed.", "T.OrderTool Derived.OrderTool")]
    [InlineData("int Count", "long Count", "T.OrderTool Derived.OrderTool")]
    [InlineData("Size = 10", "Size = 11", "T.OrderTool")]
    [InlineData("int Other", "int Renamed", "T.RenamedTool T.Tools")]
    [InlineData("[Tool] public int", "[Tool(Name = \"x\")] public int", "T.OtherTool T.Tools")]
    [InlineData("bool Yes", "bool No", "Answer.OutputFormat")]
    [InlineData("=> 1;", "=>\n#nullable disable\n1;", "")]
    public void An_edit_regenerates_only_what_it_changes(string before, string after, string regenerated)
    {
        Compilation compilation = Project.Compile(Sources);
        GeneratorDriver driver = Project.Driver(compilation).RunGenerators(compilation);
        HashSet<SourceText> old = [.. driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText)];
        SyntaxTree tree = compilation.SyntaxTrees.Single(each => each.ToString().Contains(before));
        Compilation edited = compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(SourceText.From(tree.ToString().Replace(before, after))));

        GeneratorRunResult run = driver.RunGenerators(edited).GetRunResult().Results[0];

        Assert.Equal(regenerated, string.Join(" ", run.GeneratedSources.Where(source => !old.Contains(source.SourceText)).Select(source => source.HintName[..^".12345678.g.cs".Length])));
        Assert.Equal(regenerated == "", run.TrackedOutputSteps.Values.SelectMany(steps => steps).SelectMany(step => step.Outputs).All(output => output.Reason == IncrementalStepRunReason.Cached));
        Assert.Equal(new Project(edited).GeneratedText, string.Concat(run.GeneratedSources.Select(source => source.SourceText)));
    }

    [Theory]
    [InlineData("/// <inheritdoc cref=\"A\"/>\n[Tool] void B() { }")]
    [InlineData("/// <inheritdoc\n///   cref=\"A\"/>\n[Tool] void B() { }")]
    [InlineData("/// <inheritdoc cref=\"A\"/>\npublic int Size { get; set; } [Tool] static void B(T t) { }")]
    public void An_edit_to_a_tools_comment_leaves_nothing_stale_that_inherits_it(string heir)
    {
        static string Source(string comment, string heir) => $"public partial class T {{\n/// <summary>{comment}</summary>\n[Tool] void A() {{ }}\n{heir} }}";
        Compilation compilation = Project.Compile([Source("Before.", heir)]);
        SyntaxTree tree = compilation.SyntaxTrees.First();
        Compilation edited = compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(SourceText.From(Source("After.", heir))));

        GeneratorDriver driver = Project.Driver(compilation).RunGenerators(compilation).RunGenerators(edited);

        Assert.Equal(new Project(edited).GeneratedText, string.Concat(driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText)));
    }

    [Theory]
    [InlineData("Range(0, 9)", "Range(0, 5)", "interface I { void A([Range(0, 9)] int n); }", "partial class T : I { [Tool] public void A(int n) { } }")]
    [InlineData("Uri u", "[ToolService] Uri u", "interface I { void A(Uri u); }", "partial class T : I { [Tool] public void A(Uri u) { } }")]
    [InlineData("Range(0, 9)", "Range(0, 5)", "partial class B { [Tool] public virtual void A([Range(0, 9)] int n) { } }", "partial class T : B { [Tool] public override void A(int n) { } }")]
    [InlineData("Range(0, 9)", "Range(0, 5)", "partial class T { partial void A([Range(0, 9)] int n) { } }", "partial class T { [Tool] partial void A(int n); }")]
    [InlineData("Range(0, 9)", "Range(0, 5)", "interface I { void A(int n); } partial class B : I { [Tool] void I.A([Range(0, 9)] int n) { } }", "partial class T : B, I { [Tool] public void A(int n) { } }")]
    public void An_edit_to_an_inherited_attribute_reaches_the_tool(string before, string after, string edited, string other) =>
        AssertFreshAfterEdit(before, after, edited, other);

    [Theory]
    [InlineData("Other", "A", "partial class T { int Other(long n) => 2; }", "class B { public virtual int A(int n) => 0; } partial class T : B { [Tool] public override int A(int n) => 1; }")]
    [InlineData("/**/", "[System.Runtime.CompilerServices.OverloadResolutionPriority(1)]", "partial class T { /**/ int A(long n) => 2; }", "partial class T { [Tool] int A(int n) => 1; }")]
    public void An_overload_that_another_file_gains_reaches_the_tool(string before, string after, string edited, string other) =>
        AssertFreshAfterEdit(before, after, edited, other);

    [Theory]
    [InlineData("/// <inheritdoc cref=\"A\"/>\npublic int Size { get; set; }")]
    [InlineData("/// <inheritdoc cref=\"Helper\"/>\npublic int Size { get; set; }\n/// <inheritdoc cref=\"A\"/>\nvoid Helper() { }")]
    [InlineData("/// <inheritdoc cref=\"C\"/>\n[JsonInclude] public int Size;\n/// <inheritdoc cref=\"A\"/>\n[Tool] void C() { }")]
    [InlineData("/// <inheritdoc cref=\"A\"/>\npublic T(int size) { } public int Size { get; }")]
    [InlineData("public int Size { get; set; } [Tool] partial void C();\n/// <inheritdoc cref=\"A\"/>\npartial void C() { }")]
    public void An_edit_to_a_tools_comment_reaches_the_members_and_outputs_that_inherit_it(string heir) => AssertFreshAfterEdit(
        "Before.",
        "After.",
        "partial class B {\n/// <summary>Before.</summary>\n/// <param name=\"size\">Before.</param>\n[Tool] public void A(int size) { } }",
        $"[StructuredOutput] partial class T : B {{\n{heir} }} partial class U {{ [Tool] void Take(T t) {{ }} }}");

    [Theory]
    [InlineData("Other.Tool", "TypedTools.Tool", "partial class B { [Other.Tool] void A() { } } namespace Other { class ToolAttribute : Attribute; }")]
    [InlineData("return: ", "", "partial class B { [return: Tool] void A() { } }")]
    public void A_base_class_that_gains_a_tool_joins_its_heirs_set(string before, string after, string source) =>
        AssertFreshAfterEdit(before, after, source, "partial class T : B { [Tool] void C() { } }");

    [Fact]
    public void A_file_that_is_renamed_to_a_generated_one_loses_its_nullable_context()
    {
        Compilation compilation = Project.Compile(["record Row(string Name);", ReturnsRow]);
        SyntaxTree tree = compilation.SyntaxTrees.First();

        AssertFresh(compilation, compilation.ReplaceSyntaxTree(tree, tree.WithFilePath("Row.g.cs")));
    }

    [Theory]
    [InlineData("// Note\nrecord Row(string Name);")]
    [InlineData("// Note\nreturn; record Row(string Name);")]
    public void A_file_that_gains_a_generated_header_loses_its_nullable_context(string source) =>
        AssertFreshAfterEdit("Note", "<auto-generated/>", source, ReturnsRow);

    [Fact]
    public void A_file_that_the_editorconfig_marks_as_generated_loses_its_nullable_context()
    {
        string[] sources = ["record Row(string Name);", ReturnsRow];
        Compilation marked = Project.Compile(sources);

        AssertFresh(Project.Compile(sources), marked.WithOptions(marked.Options.WithSyntaxTreeOptionsProvider(new AllGenerated())));
    }

    [Theory]
    [InlineData("Second.", "Changed.")]
    [InlineData("return 2", "return 20")]
    public void An_edit_to_one_tool_keeps_the_models_of_the_others(string before, string after)
    {
        Compilation compilation = Project.Compile([.. Sources, "partial class T {\n/// <inheritdoc cref=\"Other(string)\"/>\nint Other(int n) => n; }"]);
        SyntaxTree tree = compilation.SyntaxTrees.First();
        GeneratorDriver first = Project.Driver(compilation).RunGenerators(compilation);

        GeneratorDriver second = first.RunGenerators(compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(SourceText.From(Sources[0].Replace(before, after)))));

        Assert.Same(CacheOf(first), CacheOf(second));
    }

    [Fact]
    public void Any_run_of_keystrokes_gives_what_a_cold_build_gives()
    {
        var random = new Random(1);
        string[] keys = ["", "", "", " ", "?", "x", "}", "{", ";", "[]", "//", "static ", "\n"];
        Compilation original = Project.Compile(Sources);
        Compilation compilation = original;
        GeneratorDriver driver = Project.Driver(original);
        for (int step = 0; step < 150; step++)
        {
            compilation = step % 3 == 0 ? original : compilation;
            driver = driver.RunGenerators(compilation);
            SyntaxTree tree = compilation.SyntaxTrees.ElementAt(Math.Max(0, random.Next(-2, Sources.Length)));
            SourceText text = tree.GetText();
            compilation = compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(text.Replace(random.Next(text.Length - 3), random.Next(3), keys[random.Next(keys.Length)])));
            driver = driver.RunGenerators(compilation);

            Assert.Equal(
                new Project(compilation).Run.GeneratedSources.Select(source => source.SourceText.ToString()).Order(),
                driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText.ToString()).Order());
        }
    }

    [Fact]
    public void A_new_version_of_a_referenced_type_regenerates_its_tools()
    {
        static MetadataReference Library(string members) => Project.Compile([$"public record Row({members});"], name: "Library").ToMetadataReference();
        Compilation app = Project.Compile(["partial class T { [Tool] void A(Row row) { } }"]);

        GeneratorDriver driver = Project.Driver(app).RunGenerators(app.AddReferences(Library("int Old"))).RunGenerators(app.AddReferences(Library("int Fresh")));

        Assert.Contains("fresh", driver.GetRunResult().GeneratedTrees[0].ToString());
    }

    // Every output descends from the step that makes the cache of models.
    private static object CacheOf(GeneratorDriver driver)
    {
        IncrementalGeneratorRunStep step = driver.GetRunResult().Results[0].TrackedOutputSteps.Values.First()[0];
        while (step.Outputs is not [{ Value: var value }] || value.GetType().Name != "ModelCache")
        {
            step = step.Inputs[0].Source;
        }

        return step.Outputs[0].Value;
    }

    private static void AssertFreshAfterEdit(string before, string after, params string[] sources)
    {
        Compilation compilation = Project.Compile(sources);
        SyntaxTree tree = compilation.SyntaxTrees.First();
        AssertFresh(compilation, compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(SourceText.From(sources[0].Replace(before, after)))));
    }

    private static void AssertFresh(Compilation before, Compilation after)
    {
        GeneratorDriver driver = Project.Driver(before).RunGenerators(before).RunGenerators(after);

        string expected = new Project(after).GeneratedText;
        Assert.NotEqual(new Project(before).GeneratedText, expected);
        Assert.Equal(expected, string.Concat(driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText)));
    }

    private sealed class AllGenerated : SyntaxTreeOptionsProvider
    {
        public override GeneratedKind IsGenerated(SyntaxTree tree, CancellationToken cancellationToken) => GeneratedKind.MarkedGenerated;

        public override bool TryGetDiagnosticValue(SyntaxTree tree, string diagnosticId, CancellationToken cancellationToken, out ReportDiagnostic severity) =>
            TryGetGlobalDiagnosticValue(diagnosticId, cancellationToken, out severity);

        public override bool TryGetGlobalDiagnosticValue(string diagnosticId, CancellationToken cancellationToken, out ReportDiagnostic severity)
        {
            severity = ReportDiagnostic.Default;
            return false;
        }
    }
}
