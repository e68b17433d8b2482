using System.Diagnostics;

namespace TypedTools.Bridges.Server;

public static partial class ProcessTools
{
    /// <summary>Returns the server's process id.</summary>
    [Tool]
    public static int Pid() => Environment.ProcessId;

    /// <summary>Notes the call in a file, and never answers.</summary>
    [Tool]
    public static async Task HangAsync(string journal, ToolContext context, CancellationToken cancellation)
    {
        await File.AppendAllLinesAsync(journal, ["ran"], cancellation);
        await context.ReportProgressAsync("started");
        await Task.Delay(Timeout.Infinite, cancellation);
    }

    /// <summary>Runs a shell script, and leaves what it starts in the background.</summary>
    [Tool]
    public static async Task ShellAsync(string script)
    {
        using var shell = Process.Start("sh", ["-c", script]);
        await shell.WaitForExitAsync();
    }

    /// <summary>Needs approval.</summary>
    [Tool(RequiresApproval = true)]
    public static string Guarded() => "ran";
}
