using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>Sends one call's progress. The protocol wants a number that grows with each notice, which a tool need not give.</summary>
internal sealed class ProgressSender(McpServer server, ProgressToken token, CancellationToken cancellationToken)
{
    private readonly Lock _gate = new();
    private float? _last;

    public async ValueTask SendAsync(ToolProgress progress)
    {
        float completed;
        lock (_gate)
        {
            completed = Finite(progress.Completed) ?? (_last ?? 0) + 1;
            _last = completed = completed <= _last ? MathF.BitIncrement(_last.Value) : completed;
        }

        // A notice that cannot be sent must not stop the tool halfway.
        await server.NotifyProgressAsync(token, new() { Progress = completed, Total = Finite(progress.Total), Message = progress.Message }, cancellationToken: cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static float? Finite(double? value) => value is { } number && float.IsFinite((float)number) ? (float)number : null;
}
