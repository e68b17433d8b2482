using System.Diagnostics;
using System.Globalization;

namespace TypedTools;

/// <summary>Money set aside for one request. It settles in the periods in which it began, even after midnight.</summary>
internal sealed class BudgetReservation(Budget budget, string userId, decimal amount)
{
    private readonly DateTime _day = budget.Today();
    private readonly List<string> _heldKeys = new(2);

    /// <summary>Reserves in both periods, or in neither. A period with no limit is counted too, so that one can be set later.</summary>
    public async ValueTask TakeAsync(CancellationToken cancellationToken)
    {
        try
        {
            await TakeAsync(BudgetPeriod.Month, budget.Monthly).ConfigureAwait(false);
            await TakeAsync(BudgetPeriod.Day, budget.Daily).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
        }
        catch
        {
            await SettleAsync(0).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Replaces the reserved amount with the cost. It cannot be cancelled, because the money is already spent.</summary>
    public async ValueTask SettleAsync(decimal cost)
    {
        foreach (string key in _heldKeys)
        {
            try
            {
                await budget.Store.TrySpendAsync(key, cost - amount, null, CancellationToken.None).ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                // Throwing would lose a reply that is paid for. The reservation stands, and a store that stays down fails the next request.
                Activity.Current?.AddEvent(new("typedtools.budget.unsettled", tags: new() { ["error.type"] = exception.GetType().ToString() }));
            }
        }
    }

    private async ValueTask TakeAsync(BudgetPeriod period, decimal? limit)
    {
        // A free model stays usable when the budget is spent. Not cancellable: a write that is abandoned may still land, and would never be settled.
        string key = budget.Key(userId, period, _day);
        if (!await budget.Store.TrySpendAsync(key, amount, amount == 0 ? null : limit, CancellationToken.None).ConfigureAwait(false))
        {
            throw Exceeded(period, limit.GetValueOrDefault());
        }

        _heldKeys.Add(key);
    }

    private BudgetExceededException Exceeded(BudgetPeriod period, decimal limit)
    {
        DateTime next = period == BudgetPeriod.Day ? _day.AddDays(1) : _day.AddDays(1 - _day.Day).AddMonths(1);
        string advice = amount > limit ? " That is more than the whole budget: lower MaxOutputTokens or shorten the history." : "";
        return new(string.Create(
            CultureInfo.InvariantCulture,
            $"The {(period == BudgetPeriod.Day ? "daily" : "monthly")} budget of {limit} has no room for a request that may cost {amount}.{advice}"))
        {
            UserId = userId,
            Period = period,
            Limit = limit,
            Needed = amount,
            ResetsAt = new(next, budget.TimeZone.GetUtcOffset(next)),
        };
    }
}
