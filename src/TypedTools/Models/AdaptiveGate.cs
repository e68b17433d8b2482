namespace TypedTools;

/// <summary>
/// A first-come, first-served semaphore whose size halves on overload and grows by one after that many successes.
/// </summary>
internal sealed class AdaptiveGate(int maxLimit)
{
    private readonly Lock _lock = new();
    private readonly LinkedList<TaskCompletionSource<Slot>> _waiters = [];
    private readonly int _maxLimit = maxLimit;
    private int _active;
    private int _successes;
    private int _cuts;

    public int Limit { get; private set; } = maxLimit;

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

            var admission = new TaskCompletionSource<Slot>(TaskCreationOptions.RunContinuationsAsynchronously);
            waiter = _waiters.AddLast(admission);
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
            Leave(cutsAtEntry: 0, GateOutcome.Unknown);
            throw;
        }
    }

    private Slot Admit()
    {
        _active++;
        return new Slot(this, _cuts);
    }

    private void Leave(int cutsAtEntry, GateOutcome outcome)
    {
        lock (_lock)
        {
            _active--;

            // A request that began before the last cut says nothing about the new size,
            // so one burst of refusals cuts once.
            if (cutsAtEntry == _cuts)
            {
                Adapt(outcome);
            }

            while (_active < Limit && _waiters.First is { } next)
            {
                _waiters.RemoveFirst();
                Slot slot = Admit();
                next.Value.SetResult(slot);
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
        else if (outcome == GateOutcome.Success && Limit < _maxLimit)
        {
            _successes++;
            if (_successes >= Limit)
            {
                Limit++;
                _successes = 0;
            }
        }
    }

    /// <summary>A place inside a gate. The default is no place, and leaving it does nothing.</summary>
    public readonly struct Slot(AdaptiveGate? gate, int cutsAtEntry)
    {
        public void Leave(GateOutcome outcome) => gate?.Leave(cutsAtEntry, outcome);
    }
}
