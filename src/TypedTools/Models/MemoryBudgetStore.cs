namespace TypedTools;

/// <summary>Keeps totals in this process, until it ends.</summary>
public sealed class MemoryBudgetStore : IBudgetStore
{
    private const int DecimalPlaces = 9;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, decimal> _totals = new(StringComparer.Ordinal);

    /// <inheritdoc/>
    public ValueTask<bool> TrySpendAsync(
        string key,
        decimal amount,
        decimal? limit,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            decimal rounded = decimal.Round(amount, DecimalPlaces, MidpointRounding.AwayFromZero);
            decimal total = _totals.GetValueOrDefault(key) + rounded;
            if (total > limit)
            {
                return ValueTask.FromResult(false);
            }

            _totals[key] = total;
            return ValueTask.FromResult(true);
        }
    }

    /// <inheritdoc/>
    public ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        cancellationToken.ThrowIfCancellationRequested();
        lock (_gate)
        {
            return ValueTask.FromResult(_totals.GetValueOrDefault(key));
        }
    }
}
