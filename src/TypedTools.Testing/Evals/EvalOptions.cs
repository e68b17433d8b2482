namespace TypedTools.Testing;

/// <summary>How a suite runs.</summary>
public sealed record EvalOptions
{
    /// <summary>The options of each case's run, and of its judges.</summary>
    public RunOptions Run { get; init; } = new();

    /// <summary>Runs only the cases whose <c>suite/case</c> name contains this, in any letter case.</summary>
    public string? Filter { get; init; }

    /// <summary>Starts no more cases once one has failed.</summary>
    public bool StopOnFailure { get; init; }

    /// <summary>How many cases run at once.</summary>
    public int Parallelism { get; init; } = 1;

    /// <summary>The time for one case's run and checks.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Gets a line as each case starts and as it ends.</summary>
    public TextWriter? Progress { get; init; }

    /// <summary>
    /// A folder with a recording for each case. When null, requests go to the providers and nothing is recorded.
    /// </summary>
    public string? Recordings { get; init; }

    /// <summary>
    /// Whether <see cref="Recordings"/> are read or written. When null, <c>TYPEDTOOLS_RECORD</c> decides.
    /// </summary>
    public RecordingMode? Mode { get; init; }

    /// <summary>
    /// Sets up a case's recording and makes the registry that sends through it.
    /// The default is <see cref="RecordingHandler.CreateRegistry"/>.
    /// </summary>
    public Func<RecordingHandler, ProviderRegistry>? RecordedProviders { get; init; }
}
