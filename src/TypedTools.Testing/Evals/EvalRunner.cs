namespace TypedTools.Testing;

/// <summary>
/// Chooses the cases, runs them and reports progress. Its constructor refuses a bad plan before any money is spent.
/// </summary>
internal sealed class EvalRunner
{
    private readonly Lock _gate = new();
    private readonly EvalOptions _options;
    private readonly CaseRun[] _cases;
    private int _started;
    private bool _stopped;

    public EvalRunner(IEnumerable<EvalSuite> suites, EvalOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Parallelism);
        if (options is { Recordings: not null, Run.Providers: not null, RecordedProviders: null })
        {
            throw new ArgumentException(
                "The registry in Run.Providers does not send through the recordings. "
                + "Set RecordedProviders to make one that does.");
        }

        CaseRun[] all = [.. suites.SelectMany(suite => RunsOf(suite, options))];
        RequireDistinctNames(all, options);
        RequirePositiveTimeouts(all);
        _options = options;
        _cases = Filter(all, options.Filter);
    }

    public async Task<EvalReport> RunAsync(CancellationToken cancellationToken)
    {
        TimeProvider time = _options.Run.TimeProvider;
        long start = time.GetTimestamp();
        EvalResult[] results = Array.ConvertAll(_cases, run => run.Skipped);
        var workers = new Task[Math.Min(_options.Parallelism, _cases.Length)];
        for (int i = 0; i < workers.Length; i++)
        {
            workers[i] = WorkAsync(results, cancellationToken);
        }

        await Task.WhenAll(workers).ConfigureAwait(false);
        return new EvalReport(results, time.GetElapsedTime(start));
    }

    private static IEnumerable<CaseRun> RunsOf(EvalSuite suite, EvalOptions options) =>
        suite.Cases.Select(evalCase => new CaseRun(suite, evalCase, options));

    private static void RequireDistinctNames(CaseRun[] all, EvalOptions options)
    {
        IGrouping<string, CaseRun>? clash = all
            .GroupBy(run => options.Recordings is null ? run.Name : run.RecordingName)
            .FirstOrDefault(group => group.Count() > 1);
        if (clash is not null)
        {
            throw new ArgumentException($"The cases {Names(clash)} share the name '{clash.Key}'. Rename one.");
        }
    }

    private static void RequirePositiveTimeouts(CaseRun[] all)
    {
        foreach (CaseRun run in all)
        {
            if (run.Timeout <= TimeSpan.Zero && run.Timeout != Timeout.InfiniteTimeSpan)
            {
                throw new ArgumentException($"The time-out of '{run.Name}' must be positive.");
            }
        }
    }

    private static CaseRun[] Filter(CaseRun[] all, string? filter)
    {
        if (all.Length == 0)
        {
            throw new ArgumentException("There is no case to run.");
        }

        CaseRun[] chosen = Array.FindAll(
            all,
            run => run.Name.Contains(filter ?? "", StringComparison.OrdinalIgnoreCase));
        if (chosen.Length == 0)
        {
            throw new ArgumentException($"No case matches '{filter}'. There are: {Names(all)}.");
        }

        return chosen;
    }

    private static string Names(IEnumerable<CaseRun> runs) => string.Join(", ", runs.Select(run => $"'{run.Name}'"));

    private async Task WorkAsync(EvalResult[] results, CancellationToken cancellationToken)
    {
        while (TryStartNext(out int index))
        {
            results[index] = await _cases[index].RunAsync(cancellationToken).ConfigureAwait(false);
            Finish(results[index]);
        }
    }

    private bool TryStartNext(out int index)
    {
        lock (_gate)
        {
            index = _started;
            if (_stopped || index == _cases.Length)
            {
                return false;
            }

            int number = index + 1;
            _options.Progress?.WriteLine($"[{number}/{_cases.Length}] {_cases[index].Name}");
            _started++;
            return true;
        }
    }

    private void Finish(EvalResult result)
    {
        lock (_gate)
        {
            if (_options.StopOnFailure && result.Outcome == EvalOutcome.Failed)
            {
                _stopped = true;
            }

            _options.Progress?.WriteLine("  " + TextReport.Row(result));
        }
    }
}
