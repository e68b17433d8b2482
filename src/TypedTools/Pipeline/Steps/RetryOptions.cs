namespace TypedTools;

/// <summary>How <see cref="Steps.Retry"/> tries again.</summary>
public sealed record RetryOptions
{
    /// <summary>How many attempts to make in all. The default is 3.</summary>
    public int MaxAttempts { get; init => field = Check.AtLeast(1, value); } = 3;

    /// <summary>
    /// The wait before the second attempt. It doubles each time, with jitter. The default is half a second.
    /// </summary>
    public TimeSpan Delay { get; init => field = Check.Wait(TimeSpan.Zero, value); } = TimeSpan.FromSeconds(0.5);

    /// <summary>The longest wait. The default is 30 seconds.</summary>
    public TimeSpan MaxDelay { get; init => field = Check.Wait(TimeSpan.Zero, value); } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Which failures to retry. By default, all but a provider's lasting refusal and a spent budget. Cancellation is
    /// never retried.
    /// </summary>
    public Func<Exception, bool>? ShouldRetry { get; init; }
}
