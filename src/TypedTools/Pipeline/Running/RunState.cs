namespace TypedTools;

/// <summary>All that changes during one run. Parallel calls and sub-agents share it.</summary>
internal sealed class RunState(
    RunOptions options,
    IRunJournal journal,
    Conversation? paused,
    IReadOnlyDictionary<string, Decision>? decisions)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, int> _calls = paused?.CallCounts is { } counts ? new(counts) : [];
    private Dictionary<ScopeStep, ToolTable>? _tables;
    private Usage _usage = paused?.Usage ?? default;

    public RunOptions Options { get; } = options;

    public IRunJournal Journal { get; } = journal;

    public IReadOnlyList<string> HandoffsBeforePause { get; } = paused?.HandoffPath ?? [];

    public ProviderRegistry Providers => field ??= Options.Providers ?? new ProviderRegistry();

    public Usage Usage
    {
        get
        {
            lock (_gate)
            {
                return _usage;
            }
        }
    }

    /// <summary>Adds to the run's usage and returns the total.</summary>
    public Usage Spend(Usage usage)
    {
        lock (_gate)
        {
            _usage += usage;
            return _usage;
        }
    }

    public Decision? DecisionFor(PendingCall pending) => decisions?.GetValueOrDefault(pending.Id);

    /// <summary>
    /// Counts a call, unless the tool's limit is spent.
    /// Calls without a limit count too, since another scope may set one.
    /// </summary>
    public bool TryCount(string toolName, int? limit)
    {
        lock (_gate)
        {
            int made = _calls.GetValueOrDefault(toolName);
            if (made >= limit)
            {
                return false;
            }

            _calls[toolName] = made + 1;
            return true;
        }
    }

    public void Uncount(string toolName)
    {
        lock (_gate)
        {
            _calls[toolName] = _calls.GetValueOrDefault(toolName) - 1;
        }
    }

    public Dictionary<string, int> CopyCounts()
    {
        lock (_gate)
        {
            return new Dictionary<string, int>(_calls);
        }
    }

    public ToolTable? FindTools(ScopeStep scope)
    {
        lock (_gate)
        {
            return _tables?.GetValueOrDefault(scope);
        }
    }

    public void KeepTools(ScopeStep scope, ToolTable tools)
    {
        lock (_gate)
        {
            _tables ??= [];
            _tables[scope] = tools;
        }
    }

    /// <summary>
    /// Puts an observer in front of a sink. Parallel calls raise events at once, so observers take turns.
    /// </summary>
    public EventSink? Observe(Action<RunEvent>? observer, EventSink? next)
    {
        if (observer is null)
        {
            return next;
        }

        return runEvent =>
        {
            lock (this)
            {
                observer(runEvent);
            }

            return next?.Invoke(runEvent) ?? default;
        };
    }
}
