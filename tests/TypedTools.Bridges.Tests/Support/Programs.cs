using System.Diagnostics;
using ModelContextProtocol.Client;

namespace TypedTools.Bridges.Tests;

/// <summary>The child processes that tests start.</summary>
internal static class Programs
{
    public static string NodeFolder { get; } = Path.Combine(Needs.RepositoryRoot, "tests", "TypedTools.Bridges.Tests", "node");

    public static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static string StdioServer { get; } = Path.Combine(AppContext.BaseDirectory, "TypedTools.Bridges.Server.dll");

    public static IClientTransport StdioTransport() => new StdioClientTransport(new() { Command = Dotnet, Arguments = [StdioServer], ShutdownTimeout = Patience });

    /// <summary>The entry point of a pinned package of the protocol's own.</summary>
    public static string Package(string name)
    {
        string folder = Path.Combine(NodeFolder, "node_modules", "@modelcontextprotocol", name);
        Needs.That(Directory.Exists(folder), "Run `npm ci` in tests/TypedTools.Bridges.Tests/node.");
        return Path.Combine(folder, "dist", "index.js");
    }

    public static Process Start(string program, params string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        WorkingDirectory = AppContext.BaseDirectory,
    });

    /// <summary>Returns what a script prints, and fails if it does.</summary>
    public static async Task<string> RunNodeAsync(params string[] arguments)
    {
        using Process node = Start(Needs.Program("node"), arguments);
        try
        {
            string[] output = await Task.WhenAll(node.StandardOutput.ReadToEndAsync(), node.StandardError.ReadToEndAsync()).WaitAsync(Patience);
            await node.WaitForExitAsync();
            Assert.True(node.ExitCode == 0, string.Concat(output));
            return output[0];
        }
        finally
        {
            node.Kill(entireProcessTree: true);
        }
    }
}
