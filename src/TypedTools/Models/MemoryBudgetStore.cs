namespace TypedTools;

/// <summary>Keeps totals in this process, until it ends.</summary>
public sealed class MemoryBudgetStore : IBudgetStore
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, decimal> _totals = new(StringComparer.Ordinal);

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(string key, decimal amount, decimal? limit, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            decimal total = _totals.GetValueOrDefault(key) + decimal.Round(amount, 9, MidpointRounding.AwayFromZero);
            if (total > limit)
            {
                return new(false);
            }

            _totals[key] = total;
            return new(true);
        }
    }

    /// <inheritdoc/>
    public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            return new(_totals.GetValueOrDefault(key));
        }
    }
}
