namespace TypedTools.Providers;

/// <summary>
/// The deltas of one frame, until the caller has had them. It is a struct so that a reply allocates no queue.
/// </summary>
internal struct DeltaQueue()
{
    private ModelDelta[] _deltas = [];
    private int _taken;
    private int _queued;

    public void Add(ModelDelta delta)
    {
        if (_queued == _deltas.Length)
        {
            Array.Resize(ref _deltas, Math.Max(2, _queued * 2));
        }

        _deltas[_queued++] = delta;
    }

    public bool TryTake(out ModelDelta delta)
    {
        if (_taken == _queued)
        {
            _taken = 0;
            _queued = 0;
            delta = default;
            return false;
        }

        delta = _deltas[_taken++];
        return true;
    }
}
