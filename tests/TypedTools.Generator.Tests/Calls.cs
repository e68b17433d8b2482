using System.Text;

namespace TypedTools.Generator.Tests;

internal static class Calls
{
    public static byte[] Utf8(this string text) => Encoding.UTF8.GetBytes(text);

    public static string Text(this ReadOnlyMemory<byte> utf8) => Encoding.UTF8.GetString(utf8.Span);

    public static async Task<string> Answer(this Tool tool, string arguments, ToolContext context = null)
    {
        ToolResult result = await tool.InvokeAsync(arguments.Utf8(), context);
        Assert.False(result.IsError, result.Text);
        Assert.Null(tool.Validate(arguments.Utf8()));
        return result.Text;
    }

    public static async Task<string> Refusal(this Tool tool, string arguments)
    {
        ToolResult result = await tool.InvokeAsync(arguments.Utf8());
        Assert.True(result.IsError, $"Accepted, with the result {result.Text}");
        Assert.Equal(result.Text, tool.Validate(arguments.Utf8())?.Text);
        return result.Text;
    }
}
