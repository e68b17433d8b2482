namespace TypedTools;

/// <summary>How requests to providers are retried, timed out and bounded.</summary>
public sealed record TransportOptions
{
    private const int MostDoublings = 20;

    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(24);

    /// <summary>How often a transient failure is retried. The default is 2.</summary>
    public int MaxRetries { get; init => field = AtLeast(0, value); } = 2;

    /// <summary>
    /// The wait before the first retry, which doubles each time and is shortened by up to a quarter at random.
    /// The default is half a second.
    /// </summary>
    public TimeSpan RetryDelay { get; init => field = ValidWait(value); } = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// The longest wait before a retry.
    /// If the provider asks for more, the failure is thrown at once.
    /// The default is a minute.
    /// </summary>
    public TimeSpan MaxRetryDelay { get; init => field = ValidWait(value); } = TimeSpan.FromMinutes(1);

    /// <summary>How long a stream, or a reply that has begun, may be silent. The default is 5 minutes.</summary>
    public TimeSpan StallTimeout { get; init => field = ValidTimeout(value); } = TimeSpan.FromMinutes(5);

    /// <summary>How long a reply that is not streamed may take to begin. The default is 10 minutes.</summary>
    public TimeSpan ReplyTimeout { get; init => field = ValidTimeout(value); } = TimeSpan.FromMinutes(10);

    /// <summary>The most bytes in one reply, whole or streamed. The default is 128 MB.</summary>
    public int MaxReplyBytes { get; init => field = AtLeast(1, value); } = 128 << 20;

    /// <summary>The most bytes in one event of a stream. The default is 32 MB.</summary>
    public int MaxEventBytes { get; init => field = AtLeast(1, value); } = 32 << 20;

    /// <summary>The clock for waits and time-outs.</summary>
    public TimeProvider TimeProvider
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = TimeProvider.System;

    internal bool AllowsRetry(ProviderException failure, int retriesSoFar)
    {
        bool asksTooLongAWait = failure.RetryAfter > MaxRetryDelay;
        return failure.IsTransient && retriesSoFar < MaxRetries && !asksTooLongAWait;
    }

    internal TimeSpan DelayBeforeRetry(ProviderException failure, int retriesSoFar)
    {
        double jitter = Random.Shared.NextDouble() / 4;
        if (failure.RetryAfter is { Ticks: > 0 } asked)
        {
            return asked + (RetryDelay * jitter);
        }

        int growth = 1 << Math.Min(retriesSoFar, MostDoublings);
        double milliseconds = Math.Min(RetryDelay.TotalMilliseconds * growth, MaxRetryDelay.TotalMilliseconds);
        return TimeSpan.FromMilliseconds(milliseconds * (1 - jitter));
    }

    private static int AtLeast(int least, int value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        return value;
    }

    private static TimeSpan ValidWait(TimeSpan value)
    {
        if (value < TimeSpan.Zero || value > LongestWait)
        {
            throw new ArgumentOutOfRangeException(nameof(value), "A wait must be between zero and 24 days.");
        }

        return value;
    }

    private static TimeSpan ValidTimeout(TimeSpan value)
    {
        bool isInRange = value > TimeSpan.Zero && value <= LongestWait;
        if (!isInRange && value != Timeout.InfiniteTimeSpan)
        {
            throw new ArgumentOutOfRangeException(
                nameof(value),
                "A time-out must be positive and at most 24 days, or Timeout.InfiniteTimeSpan.");
        }

        return value;
    }
}
