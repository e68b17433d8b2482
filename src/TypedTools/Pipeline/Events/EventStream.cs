using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace TypedTools;

/// <summary>Where a run sends its events. The run waits for each to be taken.</summary>
internal delegate ValueTask EventSink(RunEvent runEvent);

/// <summary>Turns a run into a stream. A slow reader holds the run back, and one that leaves cancels it.</summary>
internal static class EventStream
{
    private const int Capacity = 64;

    public static IAsyncEnumerable<RunEvent> From(Func<EventSink, CancellationToken, Task<Conversation>> run, CancellationToken cancellationToken)
    {
        bool taken = false;
        return ReadAsync(
            (sink, token) => Interlocked.Exchange(ref taken, true)
                ? throw new InvalidOperationException("A run's stream can be read only once, since reading it again would run its tools again. Keep its events with ToListAsync, or start a new run.")
                : run(sink, token),
            cancellationToken);
    }

    private static async IAsyncEnumerable<RunEvent> ReadAsync(Func<EventSink, CancellationToken, Task<Conversation>> run, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var channel = Channel.CreateBounded<RunEvent>(new BoundedChannelOptions(Capacity) { SingleReader = true });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        CancellationToken token = stop.Token;
        Task<Conversation> running = Task.Run(() => ProduceAsync(run, channel.Writer, token), CancellationToken.None);
        try
        {
            while (await channel.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false))
            {
                while (channel.Reader.TryRead(out RunEvent? runEvent))
                {
                    yield return runEvent;
                }
            }

            yield return new RunCompleted(await running.ConfigureAwait(false));
        }
        finally
        {
            if (!running.IsCompleted)
            {
                await stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task<Conversation> ProduceAsync(Func<EventSink, CancellationToken, Task<Conversation>> run, ChannelWriter<RunEvent> writer, CancellationToken cancellationToken)
    {
        try
        {
            return await run(runEvent => writer.TryWrite(runEvent) ? default : WaitAndWriteAsync(writer, runEvent, cancellationToken), cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            writer.Complete();
        }
    }

    private static async ValueTask WaitAndWriteAsync(ChannelWriter<RunEvent> writer, RunEvent runEvent, CancellationToken cancellationToken)
    {
        try
        {
            await writer.WriteAsync(runEvent, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is OperationCanceledException or ChannelClosedException)
        {
            // Nobody is reading. The event is dropped so that the run can store what it has and wind down.
        }
    }
}
