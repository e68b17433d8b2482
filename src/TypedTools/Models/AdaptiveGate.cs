namespace TypedTools;

internal enum GateOutcome
{
    Unknown,
    Success,
    Overload,
}

/// <summary>A first-come, first-served semaphore whose size halves on overload and grows by one after that many successes.</summary>
internal sealed class AdaptiveGate(int most)
{
    private readonly Lock _lock = new();
    private readonly LinkedList<TaskCompletionSource<Slot>> _waiters = [];
    private readonly int _most = most;
    private int _active;
    private int _successes;
    private int _cuts;

    public int Limit { get; private set; } = most;

    /// <exception cref="TimeoutException">No slot came free in time.</exception>
    public async ValueTask<Slot> EnterAsync(TimeSpan maxWait, TimeProvider time, CancellationToken cancellationToken)
    {
        LinkedListNode<TaskCompletionSource<Slot>> waiter;
        lock (_lock)
        {
            if (_active < Limit)
            {
                return Admit();
            }

            waiter = _waiters.AddLast(new TaskCompletionSource<Slot>(TaskCreationOptions.RunContinuationsAsynchronously));
        }

        try
        {
            return await waiter.Value.Task.WaitAsync(maxWait, time, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            lock (_lock)
            {
                if (waiter.List is not null)
                {
                    _waiters.Remove(waiter);
                    throw;
                }
            }

            // The slot came just as the wait ended.
            Leave(0, GateOutcome.Unknown);
            throw;
        }
    }

    private Slot Admit()
    {
        _active++;
        return new(this, _cuts);
    }

    private void Leave(int cutsAtEntry, GateOutcome outcome)
    {
        lock (_lock)
        {
            _active--;

            // A request that began before the last cut says nothing about the new size, so one burst of refusals cuts once.
            if (cutsAtEntry == _cuts)
            {
                Adapt(outcome);
            }

            while (_active < Limit && _waiters.First is { } next)
            {
                _waiters.RemoveFirst();
                next.Value.SetResult(Admit());
            }
        }
    }

    private void Adapt(GateOutcome outcome)
    {
        if (outcome == GateOutcome.Overload)
        {
            Limit = Math.Max(Limit / 2, 1);
            _successes = 0;
            _cuts++;
        }
        else if (outcome == GateOutcome.Success && Limit < _most && ++_successes >= Limit)
        {
            Limit++;
            _successes = 0;
        }
    }

    /// <summary>A place inside a gate. The default is no place, and leaving it does nothing.</summary>
    public readonly struct Slot(AdaptiveGate? gate, int cutsAtEntry)
    {
        public void Leave(GateOutcome outcome) => gate?.Leave(cutsAtEntry, outcome);
    }
}
