using System.Diagnostics;
using System.Text.RegularExpressions;

namespace TypedTools.Bridges.Tests;

/// <summary>TYPEDTOOLS_MCP_SAMPLE is the executable that `dotnet publish samples/McpServer` makes.</summary>
public sealed partial class SampleTests
{
    private static string Sample => Needs.Variable("TYPEDTOOLS_MCP_SAMPLE");

    [Fact]
    public Task The_native_sample_works_with_the_typescript_client_over_stdio() => DriveAsync(Sample);

    [Fact]
    public async Task The_native_sample_works_with_the_typescript_client_over_http()
    {
        using Process server = Programs.Start(Sample, "--http", "--urls", "http://127.0.0.1:0");
        try
        {
            Match url;
            do
            {
                url = LoopbackUrl().Match(await server.StandardOutput.ReadLineAsync().WaitAsync(Patience));
            }
            while (!url.Success);

            _ = server.StandardOutput.ReadToEndAsync();
            await DriveAsync(url.Value + "/mcp");
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task DriveAsync(string target)
    {
        _ = Programs.Package("sdk");
        Assert.Equal("passed", (await Programs.RunNodeAsync(Path.Combine(Programs.NodeFolder, "sample-client.js"), target)).Trim());
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9]\d*")]
    private static partial Regex LoopbackUrl();
}
