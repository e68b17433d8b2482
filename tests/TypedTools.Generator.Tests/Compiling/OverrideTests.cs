namespace TypedTools.Generator.Tests;

public class OverrideTests
{
    [Fact]
    public async Task An_override_keeps_the_validation_of_its_parameters()
    {
        Tool tool = new Project("""
            public abstract class B { public abstract int A([Range(0, 9)] int n); }
            public partial class T : B { [Tool] public override int A(int n) => n; public static Tool Made => new T().ATool; }
            """).Static<Tool>("T", "Made");

        Assert.Contains("from 0 to 9", await tool.Refusal("""{"n":10}"""));
    }

    [Fact]
    public async Task An_override_that_is_marked_again_replaces_the_inherited_tool()
    {
        ToolSet tools = new Project("""
            public abstract partial record Base(int Id) { [Tool] public abstract int Get(); [Tool] public static int Kept() => 1; }
            public partial record T(int Id, string Name) : Base(Id)
            {
                [Tool(ReadOnly = true)] public override int Get() => 2;
                [Tool] string Print() => ToString();
                public static ToolSet Made => new T(7, "x").Tools;
            }
            """).Static<ToolSet>("T", "Made");

        Assert.Equal(["1", "2", "T { Id = 7, Name = x }"], await Task.WhenAll(tools.Select(tool => tool.Answer(""))));
        Assert.True(tools["get"].Hints.ReadOnly);
    }

    [Fact]
    public async Task An_override_keeps_its_bases_name_guards_and_services()
    {
        ToolSet tools = new Project("""
            public sealed record Caller(bool IsAdmin);
            public partial class Base
            {
                [Tool(Name = "refund_order", RequiresApproval = true, TimeoutSeconds = 5), MaxCalls(1)]
                public virtual bool Refund([ToolParameter(Name = "id")] int order, [ToolService] Caller caller) => false;
            }
            public class Between : Base { public override bool Refund(int order, Caller caller) => false; }
            public partial class T : Between { [Tool] public override bool Refund(int order, Caller caller) => caller.IsAdmin; public static ToolSet Made => new T().Tools; }
            """).Static<ToolSet>("T", "Made");

        Tool tool = Assert.Single(tools);
        Assert.Equal(("refund_order", true, 1, TimeSpan.FromSeconds(5)), (tool.Name, tool.RequiresApproval, tool.MaxCalls, tool.Timeout));
        Assert.Null(tool.Validate("""{"id":7}"""u8.ToArray()));
        Assert.Contains("caller", await tool.Refusal("""{"id":7,"caller":{"isAdmin":true}}"""));
    }

    [Theory]
    [InlineData("[Tool]", "[Tool(RequiresApproval = {|TT0023:true|})]")]
    [InlineData("[Tool(RequiresApproval = true)]", "[Tool(RequiresApproval = {|TT0023:false|})]")]
    [InlineData("[Tool]", "[Tool(Name = {|TT0023:\"b\"|})]")]
    [InlineData("[Tool]", "[Tool, {|TT0023:MaxCalls(1)|}]")]
    [InlineData("[Tool(RequiresApproval = true), MaxCalls(1)]", "[Tool(Name = \"a\", RequiresApproval = true, TimeoutSeconds = 2), MaxCalls(1)]")]
    [InlineData("", "[Tool(Name = \"b\", RequiresApproval = true), MaxCalls(1)]")]
    public Task An_override_cannot_change_what_the_bases_tool_would_miss(string inherited, string own) =>
        Verifier.AnalyzeAsync($$"""partial class B { {{inherited}} public virtual void A() { } } partial class T : B { {{own}} public override void A() { } }""");
}
