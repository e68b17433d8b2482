using Microsoft.Extensions.Logging;

namespace TypedTools.Mcp;

internal static partial class ClientLog
{
    [LoggerMessage(1, LogLevel.Warning, "The tools of the MCP server '{Server}' could not be listed.")]
    public static partial void ListFailed(this ILogger logger, string server, Exception exception);

    [LoggerMessage(2, LogLevel.Warning, "The call to '{Tool}' on the MCP server '{Server}' got no answer.")]
    public static partial void CallFailed(this ILogger logger, string server, string tool, Exception exception);

    [LoggerMessage(3, LogLevel.Warning, "The tool '{Tool}' of the MCP server '{Server}' was left out. {Reason}")]
    public static partial void ToolSkipped(this ILogger logger, string server, string tool, string reason);
}
