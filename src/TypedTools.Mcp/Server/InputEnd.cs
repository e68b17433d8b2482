using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>
/// The SDK waits for running calls when a server's input ends.
/// Without this, one that never ends would keep the process alive.
/// </summary>
internal sealed class InputEnd : IDisposable
{
    // Enough for a request that was piped in to be answered, and less than clients wait before they kill the process.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _ended = new();

    public InputEnd(IServiceProvider services)
    {
        // Only a server with a single session, such as one on stdio, has its transport among its services.
        if (services.GetService<ITransport>() is { } transport)
        {
            Token = _ended.Token;
            TimeProvider time = services.GetService<TimeProvider>() ?? TimeProvider.System;
            _ = WatchAsync(transport.MessageReader.Completion, time);
        }
    }

    public CancellationToken Token { get; }

    public void Dispose() => _ended.Cancel();

    private async Task WatchAsync(Task input, TimeProvider time)
    {
        await input.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(Grace, time, Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _ended.CancelAsync().ConfigureAwait(false);
    }
}
