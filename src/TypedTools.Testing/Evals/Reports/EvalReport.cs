namespace TypedTools.Testing;

/// <summary>The results of one run of some cases.</summary>
public sealed class EvalReport
{
    internal EvalReport(IReadOnlyList<EvalResult> results, TimeSpan duration)
    {
        Results = results;
        Duration = duration;
    }

    /// <summary>A row for each case that matched the filter, in the suites' order.</summary>
    public IReadOnlyList<EvalResult> Results { get; }

    /// <summary>The time from the first case's start to the last one's end.</summary>
    public TimeSpan Duration { get; }

    /// <summary>How many cases passed.</summary>
    public int Passed => Count(EvalOutcome.Passed);

    /// <summary>How many cases failed.</summary>
    public int Failed => Count(EvalOutcome.Failed);

    /// <summary>How many cases did not start.</summary>
    public int Skipped => Count(EvalOutcome.Skipped);

    /// <summary>What the steps used.</summary>
    public Usage Usage => Results.Aggregate(default(Usage), (sum, result) => sum + result.Usage);

    /// <summary>What the checks used.</summary>
    public Usage JudgeUsage => Results.Aggregate(default(Usage), (sum, result) => sum + result.JudgeUsage);

    /// <summary>Fails a test, in any framework, if a case failed.</summary>
    /// <exception cref="EvalFailedException">A case failed. The message says which, and why.</exception>
    public void EnsurePassed()
    {
        if (Failed > 0)
        {
            throw new EvalFailedException(TextReport.Conclusion(this));
        }
    }

    /// <summary>The report as versioned JSON.</summary>
    public string ToJson() => JsonReport.Render(this);

    /// <summary>The report as one HTML page, which runs no script and loads nothing.</summary>
    public string ToHtml() => HtmlReport.Render(this);

    /// <summary>The report as text for a console.</summary>
    public override string ToString()
    {
        string rows = string.Join('\n', Results.Select(TextReport.Row));
        return $"{rows}\n\n{TextReport.Conclusion(this)}";
    }

    private int Count(EvalOutcome outcome) => Results.Count(result => result.Outcome == outcome);
}
