namespace TypedTools;

/// <summary>Upper limits, where null means that there is none.</summary>
internal static class Limits
{
    public static T? Tightest<T>(T? first, T? second)
        where T : struct, IComparable<T>
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        return first.Value.CompareTo(second.Value) <= 0 ? first : second;
    }
}
