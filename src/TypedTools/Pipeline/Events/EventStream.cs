using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace TypedTools;

/// <summary>Where a run sends its events. The run waits for each to be taken.</summary>
internal delegate ValueTask EventSink(RunEvent runEvent);

/// <summary>Turns a run into a stream. A slow reader holds the run back, and one that leaves cancels it.</summary>
internal static class EventStream
{
    private const int Capacity = 64;

    public static IAsyncEnumerable<RunEvent> From(
        Func<EventSink, CancellationToken, Task<Conversation>> run,
        CancellationToken cancellationToken)
    {
        bool taken = false;
        return ReadAsync(RunOnceAsync, cancellationToken);

        Task<Conversation> RunOnceAsync(EventSink sink, CancellationToken token)
        {
            bool wasTaken = Interlocked.Exchange(ref taken, true);
            if (wasTaken)
            {
                throw new InvalidOperationException(
                    "A run's stream can be read only once, since reading it again would run its tools again. "
                    + "Keep its events with ToListAsync, or start a new run.");
            }

            return run(sink, token);
        }
    }

    private static async IAsyncEnumerable<RunEvent> ReadAsync(
        Func<EventSink, CancellationToken, Task<Conversation>> run,
        [EnumeratorCancellation] CancellationToken cancellationToken)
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

            Conversation result = await running.ConfigureAwait(false);
            yield return new RunCompleted(result);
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

    private static async Task<Conversation> ProduceAsync(
        Func<EventSink, CancellationToken, Task<Conversation>> run,
        ChannelWriter<RunEvent> writer,
        CancellationToken cancellationToken)
    {
        try
        {
            return await run(SendAsync, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            writer.Complete();
        }

        ValueTask SendAsync(RunEvent runEvent)
        {
            if (writer.TryWrite(runEvent))
            {
                return default;
            }

            return WaitAndWriteAsync(writer, runEvent, cancellationToken);
        }
    }

    private static async ValueTask WaitAndWriteAsync(
        ChannelWriter<RunEvent> writer,
        RunEvent runEvent,
        CancellationToken cancellationToken)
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
