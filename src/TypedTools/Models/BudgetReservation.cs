using System.Diagnostics;
using System.Globalization;

namespace TypedTools;

/// <summary>
/// Money set aside for one request. It settles in the periods in which it began, even after midnight.
/// </summary>
internal sealed class BudgetReservation(Budget budget, string userId, decimal amount)
{
    private readonly DateTime _day = budget.Today();
    private readonly List<string> _heldKeys = new(capacity: 2);

    /// <summary>
    /// Reserves in both periods, or in neither. A period with no limit is counted too, so that one can be set later.
    /// </summary>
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
            await SettleAsync(cost: 0).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Replaces the reserved amount with the cost. It cannot be cancelled, because the money is already spent.
    /// </summary>
    public async ValueTask SettleAsync(decimal cost)
    {
        foreach (string key in _heldKeys)
        {
            try
            {
                await budget.Store
                    .TrySpendAsync(key, cost - amount, limit: null, CancellationToken.None)
                    .ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                // Throwing would lose a reply that is paid for.
                // The reservation stands, and a store that stays down fails the next request.
                ReportUnsettled(exception);
            }
        }
    }

    private static void ReportUnsettled(Exception exception)
    {
        if (Activity.Current is { } activity)
        {
            var tags = new ActivityTagsCollection { ["error.type"] = exception.GetType().ToString() };
            activity.AddEvent(new ActivityEvent("typedtools.budget.unsettled", tags: tags));
        }
    }

    private async ValueTask TakeAsync(BudgetPeriod period, decimal? limit)
    {
        string key = budget.Key(userId, period, _day);

        // A free model stays usable when the budget is spent.
        decimal? enforcedLimit = amount == 0 ? null : limit;

        // Not cancellable: a write that is abandoned may still land, and would never be settled.
        bool isReserved = await budget.Store
            .TrySpendAsync(key, amount, enforcedLimit, CancellationToken.None)
            .ConfigureAwait(false);
        if (!isReserved)
        {
            throw Exceeded(period, limit.GetValueOrDefault());
        }

        _heldKeys.Add(key);
    }

    private BudgetExceededException Exceeded(BudgetPeriod period, decimal limit)
    {
        DateTime reset = StartOfNext(period);
        string adjective = period == BudgetPeriod.Day ? "daily" : "monthly";
        string message = string.Create(
            CultureInfo.InvariantCulture,
            $"The {adjective} budget of {limit} has no room for a request that may cost {amount}.");
        if (amount > limit)
        {
            message += " That is more than the whole budget: lower MaxOutputTokens or shorten the history.";
        }

        return new BudgetExceededException(message)
        {
            UserId = userId,
            Period = period,
            Limit = limit,
            Needed = amount,
            ResetsAt = new DateTimeOffset(reset, budget.TimeZone.GetUtcOffset(reset)),
        };
    }

    private DateTime StartOfNext(BudgetPeriod period)
    {
        if (period == BudgetPeriod.Day)
        {
            return _day.AddDays(1);
        }

        DateTime firstOfMonth = _day.AddDays(1 - _day.Day);
        return firstOfMonth.AddMonths(1);
    }
}
