using System.Text.Json;
using System.Threading.Channels;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>
/// Hands one call's progress on, a notice at a time and none after the result. The SDK gives each message to the thread
/// pool, so those that arrive together may be handled in any order. Yielding lets the ones that were overtaken catch up.
/// </summary>
internal sealed class ProgressReceiver
{
    private const int Backlog = 256;

    private readonly Channel<ToolProgress> _queue = Channel.CreateBounded<ToolProgress>(new BoundedChannelOptions(Backlog) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly IAsyncDisposable _listening;
    private readonly Task _forwarding;

    public ProgressReceiver(McpClient client, CallToolRequestParams request, string token, Func<ToolProgress, ValueTask> report)
    {
        request.Meta = new() { ["progressToken"] = token };
        _listening = client.RegisterNotificationHandler(NotificationMethods.ProgressNotification, (notice, _) =>
        {
            if (notice.Params.Deserialize(McpJson.TypeOf<ProgressNotificationParams>()) is { Progress: var progress } sent && sent.ProgressToken == new ProgressToken(token))
            {
                _queue.Writer.TryWrite(new() { Message = progress.Message, Completed = progress.Progress, Total = progress.Total });
            }

            return default;
        });
        _forwarding = ForwardAsync(report);
    }

    public async Task FinishAsync(CancellationToken cancellationToken)
    {
        await Task.Yield();
        await _listening.DisposeAsync().ConfigureAwait(false);
        _queue.Writer.Complete();

        // A listener that fails must not cost the result of a call that has run.
        await _forwarding.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task ForwardAsync(Func<ToolProgress, ValueTask> report)
    {
        List<ToolProgress> batch = [];
        while (await _queue.Reader.WaitToReadAsync().ConfigureAwait(false))
        {
            await Task.Yield();
            while (batch.Count < Backlog && _queue.Reader.TryRead(out ToolProgress next))
            {
                batch.Add(next);
            }

            foreach (ToolProgress progress in batch.OrderBy(progress => progress.Completed))
            {
                await report(progress).ConfigureAwait(false);
            }

            batch.Clear();
        }
    }
}
