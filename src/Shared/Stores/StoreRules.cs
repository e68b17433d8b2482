namespace TypedTools.Stores;

/// <summary>What the database stores must agree on.</summary>
internal static class StoreRules
{
    private const int DecimalPlaces = 9;

    public static void CheckAppend(long expectedVersion, IReadOnlyList<ReadOnlyMemory<byte>> entries)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(expectedVersion);
        ArgumentNullException.ThrowIfNull(entries);
        if (entries.Count == 0)
        {
            throw new ArgumentException("An append needs at least one entry.", nameof(entries));
        }
    }

    public static void CheckSchema(long found, int supported, string where)
    {
        if (found > supported)
        {
            throw new StoredFormatException(
                $"The TypedTools data in {where} has schema version {found}, "
                + $"and this release reads up to version {supported}. Upgrade the package. Nothing was changed.");
        }
    }

    public static decimal Round(decimal amount) => decimal.Round(amount, DecimalPlaces, MidpointRounding.AwayFromZero);
}
