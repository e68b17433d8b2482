namespace TypedTools.Generator.Tests;

/// <summary>In each case the marked method answers 1, and any other 2.</summary>
public class OverloadTests
{
    private const string Usings = "using System.Runtime.CompilerServices;\n";
    private const string First = "[OverloadResolutionPriority(1)]";

    [Theory]
    [InlineData("public int Find(long n) => 2;")]
    [InlineData("public int Find(object n) => 2;")]
    [InlineData("public int Find(dynamic n) => 2;")]
    [InlineData("public int Find(int? n) => 2;")]
    [InlineData("public int Find<X>(X n) => 2;")]
    [InlineData("public int Find(params int[] n) => 2;")]
    [InlineData("public int Find(params ReadOnlySpan<int> n) => 2;")]
    [InlineData("public int Find(int n, int more = 0) => 2;")]
    [InlineData("public int Find(in int n) => 2;")]
    [InlineData("public static int Find(long n) => 2;")]
    [InlineData("public int Find(Id n) => 2; public struct Id { public static implicit operator Id(int n) => default; }")]
    public async Task No_overload_takes_the_marked_methods_place(string overload)
    {
        const string Base = "public class B { public virtual int Find(int n) => 2; }";
        const string Override = "[Tool] public override int Find(int n) => 1;";
        const string Ordinary = "[Tool] public int Find(int n) => 1;";

        await AssertMarkedRunsAsync($"{Base} public partial class T : B {{ {Override} {overload} }}");
        await AssertMarkedRunsAsync($"{Base} public class C : B {{ {overload} }} public partial class T : C {{ {Override} }}");
        await AssertMarkedRunsAsync($"public partial class T {{ {Ordinary} {overload} }}");
        await AssertMarkedRunsAsync($"public partial class T {{ {Ordinary} }} partial class T {{ {First} {overload} }}");
    }

    [Theory]
    [InlineData("int Find(in int n) => 1; int Find(int n) => 2;")]
    [InlineData("int Find(ref readonly int n) => 1; int Find(int n) => 2;")]
    [InlineData($"int Find(ref readonly int n) => 1; {First} int Find(in int n, int more = 0) => 2;")]
    [InlineData("int Find(int n, CancellationToken? c) => 1; int Find(int n, CancellationToken c) => 2;")]
    [InlineData("int Find(int n, in ToolContext c) => 1; int Find(int n, ToolContext c) => 2;")]
    [InlineData($"int Find(int n, [ToolService] Uri? u, IServiceProvider? s) => 1; {First} int Find(int n, object? u, object? s) => 2;")]
    [InlineData($"int Find(int n, params ReadOnlySpan<int> more) => 1; {First} int Find(long n, ReadOnlySpan<int> more) => 2;")]
    [InlineData($"int Find(int n, params int[] more) => 1; {First} int Find(int n, ReadOnlySpan<int> more) => 2;")]
    [InlineData("[OverloadResolutionPriority(-1)] int Find(int n) => 1; int Find(long n) => 2;")]
    [InlineData($"async Task<int> Find(int n) {{ await Task.Yield(); return 1; }} {First} int Find(long n) => 2;")]
    [InlineData($"void Find(int n) {{ }} {First} void Find(long n) => throw new Exception();", "Done.")]
    [InlineData($"(int A, string? B) Find(int n) => (1, null); {First} int Find(long n) => 2;", """{"a":1,"b":null}""")]
    public Task A_method_of_any_signature_is_told_from_its_overloads(string members, string expected = "1") =>
        AssertMarkedRunsAsync($"public partial class T {{ [Tool] {members} }}", expected: expected);

    [Theory]
    [InlineData("public partial struct T { [Tool] readonly int Find(int n) => One; public int One = 1; public T() { } # }", "new T().Tools")]
    [InlineData("public partial struct T { [Tool] static int Find(int n) => 1; # }", "T.Tools")]
    [InlineData("public static partial class T { [Tool] static int Find(int n) => 1; # }", "T.Tools")]
    [InlineData("public partial class T<X> where X : class { [Tool] int Find(int n) => typeof(X) == typeof(Uri) ? 1 : 2; # }", "new T<Uri>().Tools")]
    [InlineData("namespace @event.N { public partial class O<X> { public static partial class T<Y> { [Tool] static int Find(int n) => typeof((X, Y)) == typeof((Uri, int)) ? 1 : 2; # } } }", "@event.N.O<Uri>.T<int>.Tools")]
    public Task A_method_of_any_host_is_told_from_its_overloads(string host, string tools) =>
        AssertMarkedRunsAsync(host.Replace("#", $"{First} static int Find(long n) => 2;"), tools);

    [Theory]
    [InlineData("public class B { public int Find(int n) => 2; } public partial class T : B { [Tool] public new int Find(int n) => 1; }")]
    [InlineData("public partial class B { [Tool] public int Find(int n) => 1; } public class T : B { public new int Find(int n) => 2; }")]
    [InlineData("interface I { int Find(int n); } public partial class T : I { int I.Find(int n) => 2; [Tool] public int Find(int n) => 1; }")]
    [InlineData($"public class B {{ public virtual int Find(int n) => 2; {First} public int Find(long n) => 2; }} public partial class T : B {{ [Tool] public override int Find(int n) => 1; }}")]
    [InlineData("public class B<X> { public virtual int Find(X n) => 2; public int Find(int n, int m = 0) => 2; } public partial class T : B<int> { [Tool] public override int Find(int n) => 1; }")]
    [InlineData("public class B { public virtual int Find(in int n) => 2; } public partial class T : B { [Tool] public override int Find(in int n) => 1; public int Find(int n) => 2; }")]
    [InlineData("public class B { public virtual object Find(int n) => 2; } public partial class T : B { [Tool] public override string Find(int n) => \"1\"; public int Find(long n) => 2; }")]
    public Task Hiding_and_inherited_overloads_do_not_divert_the_call(string source) => AssertMarkedRunsAsync(source);

    [Theory]
    [InlineData("public override int Find(int n) => 2;")]
    [InlineData("public abstract override int Find(int n);")]
    public Task A_subclasss_override_still_runs(string marked) => AssertMarkedRunsAsync($$"""
        public class B { public virtual int Find(int n) => 2; }
        public abstract partial class C : B { [Tool] {{marked}} public int Find(long n) => 2; }
        public class T : C { public override int Find(int n) => 1; }
        """);

    [Fact]
    public void An_overload_that_cannot_win_leaves_the_call_plain() => Assert.Contains(
        "global::T.Find(arguments.n)",
        new Project("partial class T { [Tool] static int Find(int n) => 1; static int Find(long n) => 2; }").GeneratedText);

    private static async Task AssertMarkedRunsAsync(string source, string tools = "new T().Tools", string expected = "1")
    {
        var project = new Project(Usings + source, $"public static class Made {{ public static ToolSet Tools => {tools}; }}");

        Assert.Equal(expected, await project.Tools("Made")["find"].Answer("""{"n":7}"""));
    }
}
