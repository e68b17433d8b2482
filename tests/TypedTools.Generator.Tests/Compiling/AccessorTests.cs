namespace TypedTools.Generator.Tests;

/// <summary>Members that generated code cannot simply name, wherever their type and the tool are declared.</summary>
public class AccessorTests
{
    private const string Sent = """{"name":" a ","size":3,"level":4,"count":5}""";
    private const string Bound = """{"name":"a","size":3,"level":4,"count":5}""";

    // It needs an accessor of each kind.
    private const string Body = """
        {
            public X(string name) { Name = name.Trim(); }
            public required string Name { get; init; }
            public int Size { get; init; } = 20;
            [JsonInclude] private int Level { get; set; }
            [JsonInclude] private int Count = 1;
            public int Total() => Count;
        }
        """;

    // In a declaration, # stands for that body, and % for the tools, whose parameter has the given type.
    [Theory]
    [InlineData("class X # partial class H<T> { % }", "X", "H<string>")]
    [InlineData("partial class H<T> { class X # % }", "X", "H<string>")]
    [InlineData("partial class H<T> { struct X # % }", "X", "H<int>")]
    [InlineData("partial class H<T> { class X # % }", "H<int>.X", "H<string>")]
    [InlineData("partial class H<T> where T : class { class X<U> where U : T # % }", "H<Uri>.X<Uri>", "H<string>")]
    [InlineData("class X<T> # partial class H<T> { % }", "X<int>", "H<string>")]
    [InlineData("class X<U> where U : class # partial class H<T> where T : class { % }", "X<T>", "H<string>")]
    [InlineData("class X<U, T> where T : IComparable<T> # partial class H<T> { % }", "X<T, int>", "H<string>")]
    [InlineData("class X<T> # partial class H<T, U> { % }", "X<U>", "H<string, int>")]
    [InlineData("class X<T> # partial class H<T> { enum Own { A } % }", "X<Own>", "H<string>")]
    [InlineData("partial class O { class X<T> # public partial class H<T> { % } }", "X<int>", "O.H<string>")]
    [InlineData("partial class O<T> { class X # public partial class H<U> { % } }", "X", "O<int>.H<string>")]
    [InlineData("class X<T> # partial class O<T> { public partial class H { % } }", "X<int>", "O<string>.H")]
    [InlineData("class B<U> { protected class X # } partial class H<T> : B<T> { % }", "X", "H<string>")]
    public async Task A_tool_in_a_generic_type_reaches_every_member(string declarations, string type, string host)
    {
        string tools = $"[Tool] static {type} A({type} x) => x; [Tool] static {type} B({type} x) => x;";
        var project = new Project(
            "namespace N; " + declarations.Replace("#", Body).Replace("%", tools),
            $"public static class T {{ public static ToolSet Tools => N.{host}.Tools; }}");

        Assert.Equal(Bound, await project.Tools()["a"].Answer($$"""{"x":{{Sent}}}"""));
        Assert.Equal(Bound, await project.Tools()["b"].Answer($$"""{"x":{{Sent}}}"""));
    }

    [Fact]
    public async Task A_structured_output_in_a_generic_type_reaches_every_member()
    {
        Tool tool = new Project($$"""
            class X<T> {{Body}}
            partial class O<T> { [StructuredOutput] public partial record A(X<int> X); }
            public static class T { public static Tool Made => Steps.Tap(_ => { }).AsTool<O<string>.A>("a", "b"); }
            """).Static<Tool>("T", "Made");

        Assert.Equal($$"""{"x":{{Bound}}}""", tool.NormalizeArguments($$"""{"x":{{Sent}}}""".Utf8()).Text());
        Assert.Contains("x.name: is required", await tool.Refusal("""{"x":{}}"""));
    }

    [Fact]
    public Task A_generic_type_that_only_a_generic_host_can_see_gets_one_diagnostic() => Verifier.AnalyzeAsync("""
        class B { protected class X<U> { public int Size { get; init; } = 20; } }
        partial class H<T> : B { [Tool] static void A(X<int> {|TT0003:x|}) { } }
        """);

    [Theory]
    [InlineData("partial class H<T> : B where T : class { [Tool] public override # }", "new H<string>()")]
    [InlineData("partial class O<T> { public partial class H<U> : B { [Tool] public override # } }", "new O<int>.H<Uri>()")]
    [InlineData("partial class O<T> { public static partial class H { [Tool, Low] static # static int A(long n) => 0; } }", "O<Uri>.H")]
    public async Task An_overloaded_tool_in_a_generic_type_is_the_one_that_runs(string host, string instance)
    {
        Tool tool = new Project(
            "using Low = System.Runtime.CompilerServices.OverloadResolutionPriorityAttribute; "
                + host.Replace("#", "int A(int n) => n;").Replace("Low", "Low(-1)"),
            "class B { public virtual int A(int n) => 0; public int A(long n) => 0; }",
            $"public static class T {{ public static Tool Made => {instance}.ATool; }}").Static<Tool>("T", "Made");

        Assert.Equal("7", await tool.Answer("""{"n":7}"""));
    }

    [Theory]
    [InlineData("private new int Name { get; set; }")]
    [InlineData("private new string Name { get; set; } = \"hidden\";")]
    [InlineData("public static new int Name => 1;")]
    [InlineData("public new void Name() { }")]
    public async Task A_member_that_is_not_data_does_not_stand_in_for_the_one_that_it_hides(string member)
    {
        Tool tool = new Project($$"""
            public record B { public string Name { get; set; } = ""; }
            public partial record T : B
            {
                {{member}}
                [Tool] static (string, T) A(HashSet<T> x) => (((B)System.Linq.Enumerable.Single(x)).Name, System.Linq.Enumerable.Single(x));
            }
            """).Tools()[0];

        Assert.Equal("""{"item1":"a","item2":{"name":"a"}}""", await tool.Answer("""{"x":[{"name":"a"}]}"""));
    }
}
