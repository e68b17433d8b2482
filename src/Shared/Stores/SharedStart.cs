namespace TypedTools.Stores;

/// <summary>
/// Start-up work that concurrent callers share. A failure is not kept, so a store that began during an outage recovers.
/// </summary>
internal sealed class SharedStart<T>(Func<Task<T>> start)
{
    private readonly Lock _gate = new();
    private Task<T>? _attempt;

    public Task<T> WaitAsync(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            if (_attempt is null or { IsFaulted: true } or { IsCanceled: true })
            {
                _attempt = Task.Run(start, CancellationToken.None);
            }

            return _attempt.WaitAsync(cancellationToken);
        }
    }
}
