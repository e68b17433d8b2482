using ModelContextProtocol.Client;
using TypedTools.Mcp;

namespace AotApp;

/// <summary>Ending a server's children reads private fields of the MCP SDK, which trimming could take away.</summary>
internal static class StdioServer
{
    public static async Task<bool> EndsWithItsChildAsync(string server)
    {
        string idFile = Path.GetTempFileName();
        var options = new StdioClientTransportOptions
        {
            Command = "sh",
            Arguments = ["-c", """sleep 60 >/dev/null 2>&1 & echo $! >"$1"; exec "$0" """, server, idFile],
        };

        McpConnection connection = await McpConnection.ConnectAsync("notes", () => new StdioClientTransport(options));
        string childId = (await File.ReadAllTextAsync(idFile)).Trim();
        bool wasRunning = IsRunning(childId);
        await connection.DisposeAsync();
        File.Delete(idFile);
        return wasRunning && !IsRunning(childId);
    }

    // A process that has ended has no command line, even before it is reaped.
    private static bool IsRunning(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline").Length > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
