namespace TypedTools;

/// <summary>Waits until a thread is free: its last turn has ended, or has been silent for its whole lease.</summary>
internal sealed class TurnQueue(ThreadLog log, ChatThreadOptions options)
{
    private static readonly TimeSpan FirstPoll = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestPoll = TimeSpan.FromMilliseconds(250);

    private readonly TimeProvider _time = options.TimeProvider;
    private readonly long _arrived = options.TimeProvider.GetTimestamp();

    public async ValueTask<ThreadState> WaitAsync(CancellationToken cancellationToken)
    {
        ThreadState state = await log.ReadAsync(cancellationToken).ConfigureAwait(false);
        long lastChange = _time.GetTimestamp();
        for (TimeSpan poll = FirstPoll; IsHeld(state, lastChange); poll = NextPoll(poll))
        {
            await Task.Delay(poll, _time, cancellationToken).ConfigureAwait(false);
            IReadOnlyList<ReadOnlyMemory<byte>> tail =
                await log.LoadAsync(state.Version - 1, cancellationToken).ConfigureAwait(false);
            bool wasDeleted = tail.Count == 0 || !tail[0].Span.SequenceEqual(state.LastEntry.Span);
            if (wasDeleted)
            {
                state = await log.ReadAsync(cancellationToken).ConfigureAwait(false);
            }
            else if (tail.Count > 1)
            {
                state.Apply(tail.Skip(1));
            }
            else
            {
                continue;
            }

            lastChange = _time.GetTimestamp();
            if (state.Lease is not null)
            {
                GiveUpIfLate();
            }
        }

        return state;
    }

    /// <summary>For when another turn has just shown itself to be alive.</summary>
    public void GiveUpIfLate()
    {
        if (_time.GetElapsedTime(_arrived) >= options.MaxWait)
        {
            throw new ThreadConflictException(
                $"Another turn is running on the thread '{log.Id}'. "
                + "Nothing was stored or run; try again when it has ended.");
        }
    }

    private static TimeSpan NextPoll(TimeSpan poll)
    {
        TimeSpan doubled = poll * 2;
        return doubled < LongestPoll ? doubled : LongestPoll;
    }

    // The stored time ends the wait at once after an old crash; our own clock ends it even if the writer's ran ahead.
    private bool IsHeld(ThreadState state, long lastChange) =>
        state.Lease is { } lease
        && _time.GetUtcNow() - state.LastWrite <= lease
        && _time.GetElapsedTime(lastChange) <= lease;
}
