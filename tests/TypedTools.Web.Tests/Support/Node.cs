using System.Diagnostics;

namespace TypedTools.Web.Tests;

internal static class Node
{
    /// <summary>Runs a script of the node folder, and fails with its output if it does.</summary>
    public static async Task RunAsync(params string[] arguments)
    {
        string folder = Path.Combine(Needs.RepositoryRoot, "tests", "TypedTools.Web.Tests", "node");
        Needs.That(Directory.Exists(Path.Combine(folder, "node_modules")), "Run `npm ci` in tests/TypedTools.Web.Tests/node.");
        using var node = Process.Start(new ProcessStartInfo(Needs.Program("node"), arguments) { WorkingDirectory = folder, RedirectStandardError = true });
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(4));
        using var kill = deadline.Token.Register(() => node.Kill(entireProcessTree: true));
        string errors = await node.StandardError.ReadToEndAsync();
        await node.WaitForExitAsync();
        Assert.True(node.ExitCode == 0, $"Node.js exited with {node.ExitCode}.\n{errors}");
    }
}
