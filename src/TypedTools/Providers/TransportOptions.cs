namespace TypedTools;

/// <summary>How requests to providers are retried, timed out and bounded.</summary>
public sealed record TransportOptions
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(24);

    /// <summary>How often a transient failure is retried. The default is 2.</summary>
    public int MaxRetries { get; init => field = AtLeast(0, value); } = 2;

    /// <summary>The wait before the first retry, which doubles each time and is shortened by up to a quarter at random. The default is half a second.</summary>
    public TimeSpan RetryDelay { get; init => field = Wait(value); } = TimeSpan.FromMilliseconds(500);

    /// <summary>The longest wait before a retry. If the provider asks for more, the failure is thrown at once. The default is a minute.</summary>
    public TimeSpan MaxRetryDelay { get; init => field = Wait(value); } = TimeSpan.FromMinutes(1);

    /// <summary>How long a stream, or a reply that has begun, may be silent. The default is 5 minutes.</summary>
    public TimeSpan StallTimeout { get; init => field = Limit(value); } = TimeSpan.FromMinutes(5);

    /// <summary>How long a reply that is not streamed may take to begin. The default is 10 minutes.</summary>
    public TimeSpan ReplyTimeout { get; init => field = Limit(value); } = TimeSpan.FromMinutes(10);

    /// <summary>The most bytes in one reply, whole or streamed. The default is 128 MB.</summary>
    public int MaxReplyBytes { get; init => field = AtLeast(1, value); } = 128 << 20;

    /// <summary>The most bytes in one event of a stream. The default is 32 MB.</summary>
    public int MaxEventBytes { get; init => field = AtLeast(1, value); } = 32 << 20;

    /// <summary>The clock for waits and time-outs.</summary>
    public TimeProvider TimeProvider { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = TimeProvider.System;

    /// <summary>How long to wait before another attempt, or null to give up.</summary>
    internal TimeSpan? DelayBeforeRetry(ProviderException failure, int retriesSoFar)
    {
        if (!failure.IsTransient || retriesSoFar >= MaxRetries || failure.RetryAfter > MaxRetryDelay)
        {
            return null;
        }

        double jitter = Random.Shared.NextDouble() / 4;
        return failure.RetryAfter is { Ticks: > 0 } asked
            ? asked + (RetryDelay * jitter)
            : TimeSpan.FromMilliseconds(Math.Min(RetryDelay.TotalMilliseconds * (1 << Math.Min(retriesSoFar, 20)), MaxRetryDelay.TotalMilliseconds) * (1 - jitter));
    }

    private static int AtLeast(int least, int value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        return value;
    }

    private static TimeSpan Wait(TimeSpan value) =>
        value >= TimeSpan.Zero && value <= LongestWait ? value : throw new ArgumentOutOfRangeException(nameof(value), "A wait must be between zero and 24 days.");

    private static TimeSpan Limit(TimeSpan value) => value == Timeout.InfiniteTimeSpan || (value > TimeSpan.Zero && value <= LongestWait)
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), "A time-out must be positive and at most 24 days, or Timeout.InfiniteTimeSpan.");
}
