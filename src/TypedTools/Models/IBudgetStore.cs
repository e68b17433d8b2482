namespace TypedTools;

/// <summary>Keeps running totals of money. A key is any text, and a new one stands at zero.</summary>
public interface IBudgetStore
{
    /// <summary>
    /// Adds to a total, unless that would take it past a limit. The check and the addition are one atomic act.
    /// </summary>
    /// <param name="key">Which total.</param>
    /// <param name="amount">What to add; it may be negative. Stores keep nine decimal places.</param>
    /// <param name="limit">The most that the total may become, or null to add in any case.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <returns>Whether it was added.</returns>
    ValueTask<bool> TrySpendAsync(
        string key,
        decimal amount,
        decimal? limit,
        CancellationToken cancellationToken = default);

    /// <summary>Reads a total.</summary>
    ValueTask<decimal> GetSpentAsync(string key, CancellationToken cancellationToken = default);
}
