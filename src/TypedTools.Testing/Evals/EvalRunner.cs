namespace TypedTools.Testing;

/// <summary>Chooses the cases, runs them and reports progress. Its constructor refuses a bad plan before any money is spent.</summary>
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
            throw new ArgumentException("The registry in Run.Providers does not send through the recordings. Set RecordedProviders to make one that does.");
        }

        CaseRun[] all = [.. suites.SelectMany(suite => suite.Cases.Select(evalCase => new CaseRun(suite, evalCase, options)))];
        if (all.GroupBy(run => options.Recordings is null ? run.Name : run.RecordingName).FirstOrDefault(group => group.Count() > 1) is { } clash)
        {
            throw new ArgumentException($"The cases {Names(clash)} share the name '{clash.Key}'. Rename one.");
        }

        if (Array.Find(all, run => run.Timeout <= TimeSpan.Zero && run.Timeout != Timeout.InfiniteTimeSpan) is { } hasty)
        {
            throw new ArgumentException($"The time-out of '{hasty.Name}' must be positive.");
        }

        _options = options;
        _cases = Array.FindAll(all, run => run.Name.Contains(options.Filter ?? "", StringComparison.OrdinalIgnoreCase));
        if (_cases.Length == 0)
        {
            throw new ArgumentException(all.Length == 0 ? "There is no case to run." : $"No case matches '{options.Filter}'. There are: {Names(all)}.");
        }
    }

    public async Task<EvalReport> RunAsync(CancellationToken cancellationToken)
    {
        TimeProvider time = _options.Run.TimeProvider;
        long start = time.GetTimestamp();
        EvalResult[] results = Array.ConvertAll(_cases, run => run.Skipped);
        await Task.WhenAll(Enumerable.Range(0, Math.Min(_options.Parallelism, _cases.Length)).Select(async _ =>
        {
            while (StartNext() is int index)
            {
                results[index] = await _cases[index].RunAsync(cancellationToken).ConfigureAwait(false);
                Finish(results[index]);
            }
        })).ConfigureAwait(false);
        return new(results, time.GetElapsedTime(start));
    }

    private static string Names(IEnumerable<CaseRun> runs) => string.Join(", ", runs.Select(run => $"'{run.Name}'"));

    private int? StartNext()
    {
        lock (_gate)
        {
            if (_stopped || _started == _cases.Length)
            {
                return null;
            }

            _options.Progress?.WriteLine($"[{_started + 1}/{_cases.Length}] {_cases[_started].Name}");
            return _started++;
        }
    }

    private void Finish(EvalResult result)
    {
        lock (_gate)
        {
            _stopped |= _options.StopOnFailure && result.Outcome == EvalOutcome.Failed;
            _options.Progress?.WriteLine("  " + TextReport.Row(result));
        }
    }
}
