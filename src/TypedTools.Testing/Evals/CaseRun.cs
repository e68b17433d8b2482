using System.Collections.Concurrent;
using System.Globalization;

namespace TypedTools.Testing;

/// <summary>One case, from its input to its row in the report.</summary>
internal sealed class CaseRun(EvalSuite suite, EvalCase evalCase, EvalOptions options)
{
    private readonly ReplyTally _run = new();
    private readonly ReplyTally _judges = new();
    private readonly ConcurrentQueue<EvalCheckResult> _checks = new();
    private Conversation? _conversation;

    public string Name { get; } = $"{suite.Name}/{evalCase.Name}";

    public string RecordingName { get; } = Path.Combine(FileName(suite.Name), FileName(evalCase.Name) + ".json");

    public TimeSpan Timeout { get; } = evalCase.Timeout ?? options.Timeout;

    public EvalResult Skipped => new(Name, evalCase) { Outcome = EvalOutcome.Skipped };

    public async Task<EvalResult> RunAsync(CancellationToken cancellationToken)
    {
        TimeProvider time = options.Run.TimeProvider;
        long start = time.GetTimestamp();
        using var timeout = new CancellationTokenSource(Timeout, time);
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        CancellationToken token = linked.Token;
        Exception? error = null;
        try
        {
            // On a thread of its own, a step that blocks or ignores its token cannot hold up the suite.
            await Task.Run(() => RunAndCheckAsync(token), token).WaitAsync(token).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            cancellationToken.ThrowIfCancellationRequested();
            error = timeout.IsCancellationRequested ? TimedOut(exception) : exception;
        }

        // What a run throws after a miss is only its consequence.
        error = _run.Miss ?? error;
        (Usage usage, ToolCall[] calls) = _run.Read();
        EvalCheckResult[] checks = [.. _checks];
        bool passed = error is null && Array.TrueForAll(checks, check => check.Passed);
        return new EvalResult(Name, evalCase)
        {
            Outcome = passed ? EvalOutcome.Passed : EvalOutcome.Failed,
            Conversation = _conversation,
            Error = error,
            Checks = checks,
            Calls = calls,
            Duration = time.GetElapsedTime(start),
            Usage = usage,
            JudgeUsage = _judges.Read().Usage,
        };
    }

    // Lower case, so that a recording made on one file system is found on another.
    private static string FileName(string name) =>
        string.Concat(name.ToLowerInvariant().Select(symbol => char.IsLetterOrDigit(symbol) ? symbol : '-'));

    private TimeoutException TimedOut(Exception cause)
    {
        string seconds = Timeout.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        return new TimeoutException($"The case did not finish in {seconds} s.", cause);
    }

    private RecordingHandler? OpenRecording()
    {
        if (options.Recordings is null)
        {
            return null;
        }

        return new RecordingHandler(Path.Combine(options.Recordings, RecordingName), options.Mode);
    }

    private RunOptions RunOptionsFor(RecordingHandler? recording)
    {
        if (recording is null)
        {
            return options.Run;
        }

        ProviderRegistry providers = options.RecordedProviders?.Invoke(recording) ?? recording.CreateRegistry();
        return options.Run with { Providers = providers };
    }

    private async Task RunAndCheckAsync(CancellationToken cancellationToken)
    {
        using RecordingHandler? recording = OpenRecording();
        RunOptions run = RunOptionsFor(recording);
        OutputFormat? output = EvalCheck.OutputOf(evalCase.Checks) ?? run.Output;
        RunOptions stepOptions = _run.Attach(run with { Output = output });
        _conversation = await suite.Step.RunAsync(evalCase.Input, stepOptions, cancellationToken).ConfigureAwait(false);
        if (_run.Miss is not null)
        {
            return;
        }

        (Usage usage, ToolCall[] calls) = _run.Read();
        RunOptions judgeOptions = _judges.Attach(run with { Output = null, Steering = null });
        var context = new EvalContext(evalCase, _conversation, calls, judgeOptions)
        {
            Usage = usage,
            Unmetered = _run.Unmetered,
        };
        foreach (EvalCheck check in evalCase.Checks)
        {
            EvalCheckResult result = await check.RunAsync(context, cancellationToken).ConfigureAwait(false);
            _checks.Enqueue(result);
        }
    }
}
