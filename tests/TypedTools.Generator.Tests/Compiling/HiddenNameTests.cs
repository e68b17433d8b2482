using System.Globalization;
using Microsoft.CodeAnalysis;
using TypedTools.CodeFixes;

namespace TypedTools.Generator.Tests;

public class HiddenNameTests
{
    private const string Space = "namespace App.Tools { static class Util { public const int Max = 1; public static int Hi() => 1; } }";

    [Theory]
    [InlineData(Space, "partial class T { [Tool] int A() => Tools.Util.Hi(); }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] static int A() => Tools.Util.Hi(); }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] void A() { } static int B() => Tools.Util.Hi(); }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] void A() { } class Inner { int B => Tools.Util.Max; } }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] void A() { } } class Heir : T { int B() => Tools.Util.Hi(); }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] bool A(int n) => n is Tools.Util.Max; }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] string A() => nameof(Tools.Util); }", "global::App.Tools")]
    [InlineData(Space, "partial class T { [Tool] void A(int n = Tools.Util.Max) { } }", "global::App.Tools")]
    [InlineData("static class Tools { public static int Hi() => 1; }", "partial class T { [Tool] int A() => Tools.Hi(); }", "global::Tools")]
    [InlineData("static class Tools { public static int Count => 1; }", "partial class T { [Tool] void A() { } static int B() => Tools.Count; }", "global::Tools")]
    [InlineData("global using Tools = System.Math;", "partial class T { [Tool] int A() => Tools.Abs(1); }", "global::System.Math")]
    [InlineData("static class SearchTool { public static int Hi() => 1; }", "partial class T { [Tool] int Search() => SearchTool.Hi(); }", "global::SearchTool")]
    public async Task A_name_that_a_generated_property_hides_gets_one_explanation(string hidden, string user, string fullName)
    {
        var project = new Project(hidden, "namespace App;" + user);

        Diagnostic found = Assert.Single(await project.AnalyzeAsync(), each => each.Id != "TT0011");

        Assert.Equal("TT0025", found.Id);
        Assert.Contains($"write '{fullName}'", found.GetMessage(CultureInfo.InvariantCulture));
        string advised = found.Location.SourceTree.GetText().Replace(found.Location.SourceSpan, fullName).ToString();
        Assert.NotEmpty(new Project(hidden, advised).Emit());
    }

    [Fact]
    public async Task The_generated_property_works_beside_a_namespace_of_its_name()
    {
        var project = new Project(Space, """
            namespace App.Tools;
            record Count;
            public partial class T
            {
                [Tool] static int A(List<Tools.Count>? none) => Tools.Count + Tools.With(tool => tool).Count + T.Tools.Count + Util.Hi() + nameof(Tools.With).Length;
            }
            """);

        Assert.DoesNotContain(await project.AnalyzeAsync(), each => each.Id != "TT0011");
        Assert.Equal("8", await project.Tools("App.Tools.T")[0].Answer("{}"));
    }

    [Fact]
    public Task A_member_that_neither_has_is_left_to_the_compiler() =>
        Verifier.AnalyzeAsync("namespace Tools { class Util; } partial class T { [Tool] int A() => Tools.{|CS1061:Nope|}; }");

    [Fact]
    public Task The_fix_writes_the_name_in_full() => Verifier.FixAsync<QualifyNameFix>(
        """namespace Tools { enum E { A, B } } partial class T { [Tool] string A() => {|TT0025:Tools|}.{|CS1061:E|}.A + $"{({|TT0025:Tools|}.{|CS1061:E|}.B)}"; }""",
        """namespace Tools { enum E { A, B } } partial class T { [Tool] string A() => global::Tools.E.A + $"{(global::Tools.E.B)}"; }""");
}
