namespace TypedTools.Testing;

/// <summary>Something that must hold of a case's run. <see cref="Expect"/> makes them.</summary>
public sealed class EvalCheck
{
    private readonly Func<EvalContext, CancellationToken, ValueTask<EvalVerdict>> _judge;

    internal EvalCheck(string name, Func<EvalContext, CancellationToken, ValueTask<EvalVerdict>> judge)
    {
        Name = name;
        _judge = judge;
    }

    internal EvalCheck(string name, Func<EvalContext, EvalVerdict> judge)
        : this(name, (context, _) => ValueTask.FromResult(judge(context)))
    {
    }

    /// <summary>What it expects, as reports show it.</summary>
    public string Name { get; }

    /// <summary>The shape that the run must be asked for, if this is to pass.</summary>
    internal OutputFormat? Output { get; init; }

    internal static OutputFormat? OutputOf(IEnumerable<EvalCheck> checks) => checks
        .Select(check => check.Output)
        .FirstOrDefault(output => output is not null);

    internal static EvalCheck[] AtLeastOne(IEnumerable<EvalCheck> checks)
    {
        ArgumentNullException.ThrowIfNull(checks);
        EvalCheck[] all = [.. checks];
        if (all.Length == 0 || Array.Exists(all, check => check is null))
        {
            throw new ArgumentException(
                "Give at least one check, and no null. With none, anything would pass.",
                nameof(checks));
        }

        return all;
    }

    /// <summary>A check that throws has failed, so a function may use any library's assertions.</summary>
    internal async ValueTask<EvalCheckResult> RunAsync(EvalContext context, CancellationToken cancellationToken)
    {
        try
        {
            EvalVerdict verdict = await _judge(context, cancellationToken).ConfigureAwait(false);
            return new EvalCheckResult(Name, verdict.Passed, verdict.Reason);
        }
        catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
        {
            return new EvalCheckResult(Name, Passed: false, EvalFormat.Error(exception));
        }
    }
}
