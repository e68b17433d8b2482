namespace TypedTools.Bridges.Tests;

internal static class Calls
{
    /// <summary>How long a test waits for something that should happen at once. It only bounds a failure.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <summary>A busy machine must not make a run go on with an old list.</summary>
    public static readonly McpConnectionOptions Patient = new() { ListWait = Patience, ClientOptions = new() { DiscoverProbeTimeout = Timeout.InfiniteTimeSpan } };

    public static readonly byte[] PngBytes = Convert.FromBase64String("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==");

    public static readonly byte[] WavBytes = [.. "RIFF"u8, 4, 0, 0, 0, .. "WAVE"u8];

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static string Decode(this ReadOnlyMemory<byte> utf8) => Encoding.UTF8.GetString(utf8.Span);

    public static Task<ToolResult> CallAsync(this Tool tool, string arguments = "{}", ToolContext context = null, CancellationToken cancellation = default) =>
        tool.InvokeAsync(Utf8(arguments), context, cancellation).AsTask().WaitAsync(Patience, CancellationToken.None);

    public static Tool Returning(string name, ToolResult result) => Running(name, (_, _, _) => new(result));

    public static Tool Running(string name, ToolHandler handler) => Tool.FromSchema(name, "A test tool.", Utf8("""{"type":"object"}"""), handler);

    public static string[] Names(this IEnumerable<Tool> tools) => [.. tools.Select(tool => tool.Name)];

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }
}
