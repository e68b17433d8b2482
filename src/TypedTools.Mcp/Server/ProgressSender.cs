using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>
/// Sends one call's progress. The protocol wants a number that grows with each notice, which a tool need not give.
/// </summary>
internal sealed class ProgressSender(McpServer server, ProgressToken token, CancellationToken cancellationToken)
{
    private readonly Lock _gate = new();
    private float? _last;

    public async ValueTask SendAsync(ToolProgress progress)
    {
        var notice = new ProgressNotificationValue
        {
            Progress = Advance(Finite(progress.Completed)),
            Total = Finite(progress.Total),
            Message = progress.Message,
        };

        // A notice that cannot be sent must not stop the tool halfway.
        await server.NotifyProgressAsync(token, notice, cancellationToken: cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static float? Finite(double? value) =>
        value is { } number && float.IsFinite((float)number) ? (float)number : null;

    private float Advance(float? reported)
    {
        lock (_gate)
        {
            float previous = _last ?? 0;
            float completed = reported ?? previous + 1;
            if (_last is not null && completed <= previous)
            {
                completed = MathF.BitIncrement(previous);
            }

            _last = completed;
            return completed;
        }
    }
}
