namespace TypedTools;

/// <summary>How turns on one thread keep out of each other's way.</summary>
public sealed record ChatThreadOptions
{
    internal static ChatThreadOptions Default { get; } = new();

    /// <summary>
    /// How long a turn may be silent before it counts as crashed. A running turn renews this by itself.
    /// The default is 6 seconds.
    /// </summary>
    public TimeSpan Lease
    {
        get;
        init => field = Check.Wait(TimeSpan.FromMilliseconds(20), value);
    } = TimeSpan.FromSeconds(6);

    /// <summary>
    /// How long to wait for another turn that is alive, before a <see cref="ThreadConflictException"/>.
    /// The default is 10 seconds.
    /// </summary>
    public TimeSpan MaxWait
    {
        get;
        init => field = Check.Wait(TimeSpan.Zero, value);
    } = TimeSpan.FromSeconds(10);

    /// <summary>The clock.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;
}
