using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>
/// Hands one call's progress on, a notice at a time and none after the result.
/// The SDK gives each message to the thread pool, so those that arrive together may be handled in any order.
/// Yielding lets the ones that were overtaken catch up.
/// </summary>
internal sealed class ProgressReceiver
{
    private const int Backlog = 256;

    private readonly Channel<ToolProgress> _queue = Channel.CreateBounded<ToolProgress>(
        new BoundedChannelOptions(Backlog) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly ProgressToken _token;
    private readonly IAsyncDisposable _listening;
    private readonly Task _forwarding;

    public ProgressReceiver(
        McpClient client,
        CallToolRequestParams request,
        string token,
        Func<ToolProgress, ValueTask> report)
    {
        _token = new ProgressToken(token);
        request.Meta = new JsonObject { ["progressToken"] = token };
        _listening = client.RegisterNotificationHandler(NotificationMethods.ProgressNotification, OnNotice);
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

    private ValueTask OnNotice(JsonRpcNotification notice, CancellationToken cancellationToken)
    {
        ProgressNotificationParams? sent = notice.Params.Deserialize(McpJson.TypeOf<ProgressNotificationParams>());
        if (sent is not null && sent.ProgressToken == _token)
        {
            _queue.Writer.TryWrite(new ToolProgress
            {
                Message = sent.Progress.Message,
                Completed = sent.Progress.Progress,
                Total = sent.Progress.Total,
            });
        }

        return ValueTask.CompletedTask;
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
