namespace TypedTools;

/// <summary>Limits on the number of calls, where null means that there is none.</summary>
internal static class CallLimit
{
    public static int? Tightest(int? first, int? second)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        return Math.Min(first.Value, second.Value);
    }
}
