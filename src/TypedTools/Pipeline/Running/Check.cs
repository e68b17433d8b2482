using System.Runtime.CompilerServices;

namespace TypedTools;

/// <summary>Range checks for options, named after the property that is set.</summary>
internal static class Check
{
    public static int AtLeast(int least, int value, [CallerMemberName] string name = "")
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        return value;
    }

    public static int? AtLeast(int least, int? value, [CallerMemberName] string name = "") =>
        value is { } set ? AtLeast(least, set, name) : null;

    /// <summary>A span that a timer can wait for.</summary>
    public static TimeSpan Wait(TimeSpan least, TimeSpan value, [CallerMemberName] string name = "")
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromMilliseconds(int.MaxValue), name);
        return value;
    }
}
