using System.Runtime.ExceptionServices;

namespace TypedTools;

/// <summary>
/// Holds a thread for one turn.
/// Each write expects the version of the last, so a turn that has lost the thread can store and start nothing.
/// </summary>
internal sealed class TurnWriter : IAsyncDisposable
{
    private readonly ThreadLog _log;
    private readonly ThreadEntry _entries;
    private readonly SemaphoreSlim _gate = new(initialCount: 1, maxCount: 1);
    private readonly PeriodicTimer _timer;
    private readonly Task _renewing;

    // Entries that the store has not acknowledged. They are offered again, so a short outage loses no result.
    private readonly List<ReadOnlyMemory<byte>> _backlog = [];
    private volatile Exception? _failure;
    private volatile bool _wroteLately = true;
    private long _version;
    private bool _ended;

    public TurnWriter(ThreadLog log, long version, ChatThreadOptions options)
    {
        _log = log;
        _version = version;
        _entries = new ThreadEntry(options.TimeProvider);
        _timer = new PeriodicTimer(options.Lease / 4, options.TimeProvider);
        _renewing = RenewAsync();
    }

    public bool HasFailed => _failure is not null;

    /// <summary>Stores entries; after a failure it keeps them for one last try, and throws.</summary>
    public ValueTask WriteAsync(params ReadOnlyMemory<byte>[] entries) => WriteAsync(entries, ends: false);

    public ValueTask EndAsync(params ReadOnlyMemory<byte>[] entries) =>
        WriteAsync([.. entries, _entries.End()], ends: true);

    /// <summary>Frees the thread if the store allows. If not, the lease runs out.</summary>
    public async ValueTask DisposeAsync()
    {
        await StopRenewingAsync().ConfigureAwait(false);
        await _gate.WaitAsync().ConfigureAwait(false);
        if (!_ended)
        {
            _ended = true;
            _backlog.Add(_entries.End());
        }

        if (_backlog.Count > 0 && _failure is not ThreadConflictException)
        {
            await FlushAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _gate.Release();
    }

    /// <summary>Stops writing without a word, for a thread that is about to be deleted.</summary>
    public Task StopRenewingAsync()
    {
        _timer.Dispose();
        return _renewing;
    }

    private async ValueTask WriteAsync(ReadOnlyMemory<byte>[] entries, bool ends)
    {
        await _gate.WaitAsync().ConfigureAwait(false);
        try
        {
            // Only a sub-agent that outlived its time-out can get here after the end.
            ObjectDisposedException.ThrowIf(_ended, this);
            _ended = ends;
            _backlog.AddRange(entries);
            if (_failure is { } earlier)
            {
                ExceptionDispatchInfo.Throw(earlier);
            }

            _wroteLately = true;
            await FlushAsync().ConfigureAwait(false);
        }
        catch (ThreadStoreException failure)
        {
            _failure = failure;
            throw;
        }
        finally
        {
            _gate.Release();
        }
    }

    private async Task FlushAsync()
    {
        while (_backlog.Count > 0)
        {
            bool isAppended = await _log.AppendAsync(_version, _backlog.ToArray()).ConfigureAwait(false);
            if (isAppended)
            {
                Acknowledge(_backlog.Count);
                return;
            }

            // What is in the way may be our own: a write that threw can still land, at once or later.
            IReadOnlyList<ReadOnlyMemory<byte>> stored =
                await _log.LoadAsync(_version, CancellationToken.None).ConfigureAwait(false);
            int landed = CountLanded(stored);
            bool anotherTurnWrote = landed < stored.Count;
            if (landed == 0 || (anotherTurnWrote && !_ended))
            {
                var conflict = new ThreadConflictException(
                    $"This turn lost the thread '{_log.Id}': it was deleted, "
                    + "or another turn took it after this one was silent for its whole lease.");
                _failure = conflict;
                throw conflict;
            }

            Acknowledge(landed);
        }
    }

    /// <summary>How many entries from the start of the backlog the store already holds.</summary>
    private int CountLanded(IReadOnlyList<ReadOnlyMemory<byte>> stored)
    {
        int comparable = Math.Min(stored.Count, _backlog.Count);
        int landed = 0;
        while (landed < comparable && stored[landed].Span.SequenceEqual(_backlog[landed].Span))
        {
            landed++;
        }

        return landed;
    }

    private void Acknowledge(int count)
    {
        _version += count;
        _backlog.RemoveRange(0, count);
    }

    private async Task RenewAsync()
    {
        while (await _timer.WaitForNextTickAsync().ConfigureAwait(false))
        {
            if (_wroteLately)
            {
                _wroteLately = false;
                continue;
            }

            await _gate.WaitAsync().ConfigureAwait(false);
            if (!_ended && _failure is not ThreadConflictException)
            {
                // An outage here must not stop a running tool. If it lasts, the next real write reports it.
                _backlog.Add(_entries.Alive());
                await FlushAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            _gate.Release();
        }
    }
}
