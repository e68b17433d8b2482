namespace TypedTools.Testing;

/// <summary>A step, and the cases that it is judged by.</summary>
public sealed class EvalSuite
{
    /// <summary>Makes a suite.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public EvalSuite(string name, Step step, params IEnumerable<EvalCase> cases)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(cases);
        Name = name;
        Step = step;
        Cases = [.. cases];
    }

    /// <summary>What filters, reports and recordings know it by.</summary>
    public string Name { get; }

    /// <summary>What is being judged.</summary>
    public Step Step { get; }

    /// <summary>The cases, in the order in which they start.</summary>
    public IReadOnlyList<EvalCase> Cases { get; }

    /// <summary>Runs the cases. One that throws or times out is a failed row in the report.</summary>
    /// <exception cref="ArgumentException">No case matches the filter, or two have the same name.</exception>
    public Task<EvalReport> RunAsync(EvalOptions? options = null, CancellationToken cancellationToken = default) =>
        new EvalRunner([this], options ?? new EvalOptions()).RunAsync(cancellationToken);
}
