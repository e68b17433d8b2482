namespace TypedTools.Generator.Tests;

/// <summary>The generated files here are what a released generator wrote, as users' compiled libraries hold it. Never change them.</summary>
public class ReleasedCodeTests
{
    [Theory]
    [InlineData("""{"lines":[{"sku":"a"},{"SKU":"b","quantity":"2"}],"day":"monday"}""", false, "3")]
    [InlineData("""{"lines":[{"sku":"a","quantity":100}]}""", true, "lines[0].quantity")]
    public async Task Code_from_the_first_generator_runs_on_this_runtime(string arguments, bool isError, string expected)
    {
        ToolResult result = await new Released.V1.Shop().Tools["count"].InvokeAsync(System.Text.Encoding.UTF8.GetBytes(arguments));

        Assert.Equal(isError, result.IsError);
        Assert.Contains(expected, result.Text);
    }
}
