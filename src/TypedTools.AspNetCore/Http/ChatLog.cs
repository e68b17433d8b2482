using Microsoft.Extensions.Logging;

namespace TypedTools.AspNetCore;

internal static partial class ChatLog
{
    [LoggerMessage(EventId = 1, Message = "Chat request {TraceId} failed with {Status} ({Code}).")]
    public static partial void Failed(
        ILogger logger,
        LogLevel level,
        Exception exception,
        string? traceId,
        int status,
        string code);
}
