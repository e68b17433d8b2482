namespace TypedTools.Tests;

public class ToolTests
{
    private static readonly Tool Echo = Tool.FromSchema("echo", "Echoes.", "{}"u8.ToArray(), (arguments, _, _) => new(ToolResult.FromJson(arguments.Span)));

    [Theory]
    [InlineData("")]
    [InlineData(" null ")]
    public async Task No_arguments_reach_a_handler_as_an_empty_object(string arguments) =>
        Assert.Equal("{}", (await Echo.InvokeAsync(System.Text.Encoding.UTF8.GetBytes(arguments))).Text);

    [Fact]
    public async Task Cut_off_arguments_never_reach_a_handler() => Assert.True((await Echo.InvokeAsync("{\"a\":"u8.ToArray())).IsError);

    [Fact]
    public void A_copy_leaves_the_original_alone()
    {
        Tool copy = Echo.WithMaxCalls(2).WithName("other").WithApproval();

        Assert.Equal((2, "other", true), (copy.MaxCalls, copy.Name, copy.RequiresApproval));
        Assert.Equal((null, "echo", false), (Echo.MaxCalls, Echo.Name, Echo.RequiresApproval));
    }
}
