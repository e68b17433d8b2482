using System.Text.Json.Nodes;
using ModelContextProtocol.Client;

namespace TypedTools.Mcp;

// Refreshes run one after another, on no caller's token. They alone change the session and the list.
public sealed partial class McpConnection
{
    private static readonly TimeSpan DefaultListTimeout = TimeSpan.FromMinutes(1);

    private Task<Exception?> _refresh = Task.FromResult<Exception?>(null);
    private CancellationTokenSource? _attempt;
    private bool _refreshQueued;
    private bool _wantsNewSession;
    private long _refreshAskedAt;
    private long _listedAt;

    private bool IsListFresh =>
        _refresh.IsCompleted
        && IsConnected
        && _error is null
        && _options.TimeProvider.GetElapsedTime(_listedAt) < _options.ListLifetime;

    internal Task<Exception?> TryReconnectAsync(CancellationToken cancellationToken)
    {
        Task<Exception?> refresh = Refresh(newSession: true);
        return OutcomeAsync(refresh, cancellationToken);
    }

    internal async ValueTask<ToolSet> ReadToolsAsync(CancellationToken cancellationToken)
    {
        Task refresh;
        TimeSpan patience;
        lock (_gate)
        {
            if (IsListFresh)
            {
                return Tools;
            }

            // The wait belongs to the attempt, so a server that hangs does not delay every run in turn.
            refresh = JoinRefresh();
            patience = _options.ListWait - _options.TimeProvider.GetElapsedTime(_refreshAskedAt);
        }

        if (patience > TimeSpan.Zero)
        {
            await refresh.WaitAsync(patience, _options.TimeProvider, cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        cancellationToken.ThrowIfCancellationRequested();
        return Tools;
    }

    // A refresh that gave way to a reconnect has not failed: its outcome is that of the next.
    private async Task<Exception?> OutcomeAsync(Task<Exception?> refresh, CancellationToken cancellationToken)
    {
        while (true)
        {
            Exception? error = await refresh.WaitAsync(cancellationToken).ConfigureAwait(false);
            lock (_gate)
            {
                if (error is null || refresh == _refresh)
                {
                    return error;
                }

                refresh = _refresh;
            }
        }
    }

    private void OnToolsChanged() => _ = Refresh(newSession: false);

    private Task<Exception?> JoinRefresh()
    {
        lock (_gate)
        {
            return _refresh.IsCompleted ? Refresh(newSession: false) : _refresh;
        }
    }

    /// <summary>
    /// Returns a refresh that has not begun yet. However many ask, at most one waits behind the one that is running.
    /// </summary>
    private Task<Exception?> Refresh(bool newSession)
    {
        lock (_gate)
        {
            if (newSession)
            {
                // A hung server is the usual reason to reconnect, so the attempt that waits for it gives way.
                _wantsNewSession = true;
                _ = _attempt?.CancelAsync();
            }

            if (!_refreshQueued && !IsClosed)
            {
                _refreshQueued = true;
                _refreshAskedAt = _options.TimeProvider.GetTimestamp();
                Task previous = _refresh;

                // A session outlives the run that happened to open it, and must not carry that run's trace.
                using (ExecutionContext.SuppressFlow())
                {
                    _refresh = Task.Run(() => RefreshAfterAsync(previous));
                }
            }

            return _refresh;
        }
    }

    private async Task<Exception?> RefreshAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(false);
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token);
        bool newSession;
        lock (_gate)
        {
            newSession = _wantsNewSession;
            _wantsNewSession = false;
            _refreshQueued = false;
            _attempt = attempt;
        }

        Exception? error = null;
        try
        {
            List<JsonNode?> listed = await ConnectAndListAsync(newSession, attempt.Token).ConfigureAwait(false);
            _tools = _importer.Import(_session!.Client, listed);
        }
        catch (Exception failure)
        {
            error = failure;
        }

        lock (_gate)
        {
            _attempt = null;
            _error = error;
            _listedAt = _options.TimeProvider.GetTimestamp();
        }

        if (error is not null && !attempt.IsCancellationRequested)
        {
            _logger.ListFailed(Name, error);
        }

        return error;
    }

    private async Task<List<JsonNode?>> ConnectAndListAsync(bool newSession, CancellationToken cancellationToken)
    {
        if (_newTransport is null)
        {
            return await ListAsync(_session!, cancellationToken).ConfigureAwait(false);
        }

        if (!newSession && _session is { IsOpen: true } session)
        {
            try
            {
                return await ListAsync(session, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception failure) when (!cancellationToken.IsCancellationRequested && session.IsLostTo(failure))
            {
                // Listing changes nothing, so it is safe to repeat on a new session.
            }
        }

        await EndSessionAsync().ConfigureAwait(false);
        cancellationToken.ThrowIfCancellationRequested();
        IClientTransport transport = _newTransport();
        ClientSession opened = await ClientSession
            .OpenAsync(transport, _options, OnToolsChanged, cancellationToken)
            .ConfigureAwait(false);
        _session = opened;
        return await ListAsync(opened, cancellationToken).ConfigureAwait(false);
    }

    private async Task<List<JsonNode?>> ListAsync(ClientSession session, CancellationToken cancellationToken)
    {
        TimeSpan timeout = _options.ClientOptions?.InitializationTimeout ?? DefaultListTimeout;
        using var deadline = new CancellationTokenSource(timeout, _options.TimeProvider);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, deadline.Token);
        try
        {
            return await ToolPages.ReadAllAsync(session.Client, either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException failure) when (deadline.IsCancellationRequested)
        {
            throw new TimeoutException(
                "The server did not list its tools in time. "
                + "It may also have sent a list that the MCP SDK drops, such as JSON more than 64 levels deep.",
                failure);
        }
    }
}
