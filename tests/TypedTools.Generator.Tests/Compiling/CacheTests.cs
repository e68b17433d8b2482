using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace TypedTools.Generator.Tests;

public class CacheTests
{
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
}
