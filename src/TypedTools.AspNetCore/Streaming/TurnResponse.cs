using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace TypedTools.AspNetCore;

/// <summary>
/// Carries a turn to the client. The status line waits until the input is stored, so a 200 is its acknowledgement.
/// </summary>
internal static class TurnResponse
{
    /// <param name="http">The request.</param>
    /// <param name="turn">The run, not yet started.</param>
    /// <param name="stored">Completes when the input is stored, if that can be known before the first event.</param>
    /// <param name="format">The protocol.</param>
    /// <param name="keepAlive">The time between comments.</param>
    public static async Task StreamAsync(
        HttpContext http,
        IAsyncEnumerable<RunEvent> turn,
        Task? stored,
        StreamFormat format,
        TimeSpan keepAlive)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        using var timer = new PeriodicTimer(keepAlive);
        using SseWriter sse = format.Sse;
        IAsyncEnumerator<RunEvent> events = turn.GetAsyncEnumerator(stop.Token);
        Task<bool> next = events.MoveNextAsync().AsTask();
        try
        {
            await Task.WhenAny(next, stored ?? next).ConfigureAwait(false);
            if (stored is not { IsCompleted: true })
            {
                await next.ConfigureAwait(false);
            }

            Begin(http, format);
            try
            {
                Task tick = timer.WaitForNextTickAsync().AsTask();
                while (true)
                {
                    // Events that are ready go out together. A client that reads slowly holds the run back here.
                    if (!next.IsCompleted || sse.IsFull)
                    {
                        await sse.FlushAsync(http.Response).ConfigureAwait(false);
                    }

                    if (!next.IsCompleted)
                    {
                        Task first = await Task.WhenAny(next, tick).ConfigureAwait(false);
                        if (first == tick)
                        {
                            sse.Raw(": waiting\n\n"u8);
                            tick = timer.WaitForNextTickAsync().AsTask();
                            continue;
                        }
                    }

                    bool hasEvent = await next.ConfigureAwait(false);
                    if (!hasEvent)
                    {
                        break;
                    }

                    format.Write(events.Current);
                    next = events.MoveNextAsync().AsTask();
                }
            }
            catch (Exception failure) when (failure is not OperationCanceledException || !stop.IsCancellationRequested)
            {
                Problem problem = Problem.Report(failure, http);
                format.Fail(problem);
            }

            await sse.FlushAsync(http.Response).ConfigureAwait(false);
        }
        finally
        {
            // The request lasts until the run has stored what it has and let go of the thread.
            await stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await events.DisposeAsync().ConfigureAwait(false);
        }
    }

    private static void Begin(HttpContext http, StreamFormat format)
    {
        http.Response.ContentType = "text/event-stream";
        http.Response.Headers["X-Accel-Buffering"] = "no";
        http.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
        format.Begin(http.Response.Headers);
    }
}
