using Microsoft.Extensions.Logging;

namespace TypedTools.Mcp;

internal static partial class ServerLog
{
    [LoggerMessage(10, LogLevel.Error, "The tool '{Tool}' ran, but its result could not be delivered.")]
    public static partial void ResultLost(this ILogger logger, string tool, Exception exception);
}
