using System.Globalization;

namespace TypedTools;

/// <summary>
/// What each user may spend in a day and in a month.
/// The totals live in the store, so a copy with other limits shares them.
/// </summary>
/// <param name="Store">Where the totals are kept.</param>
/// <param name="Prices">What each model costs.</param>
public sealed record Budget(IBudgetStore Store, PriceList Prices)
{
    /// <summary>The most in one day, or null for no limit.</summary>
    public decimal? Daily { get; init; }

    /// <summary>The most in one month, or null for no limit.</summary>
    public decimal? Monthly { get; init; }

    /// <summary>Keeps these totals apart from those of other budgets in the same store. It holds no colon.</summary>
    public string Name
    {
        get;
        init
        {
            if (string.IsNullOrEmpty(value) || value.Contains(':', StringComparison.Ordinal))
            {
                throw new ArgumentException("A budget's name must not be empty or hold a colon.", nameof(value));
            }

            field = value;
        }
    } = "default";

    /// <summary>The cap given to a request that has none, since an unbounded reply cannot be reserved for.</summary>
    public int DefaultMaxOutputTokens { get; init; } = 4096;

    /// <summary>
    /// The most tokens that a request can read. When null, each byte of text counts as one, and media is estimated.
    /// </summary>
    public Func<ModelRequest, long>? EstimateInputTokens { get; init; }

    /// <summary>Where days and months begin.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The clock.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>
    /// Returns middleware that reserves the most a request can cost, settles for what it did cost, and sets
    /// <see cref="Usage.Cost"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">Neither limit is set.</exception>
    /// <exception cref="ArgumentException">The store or the prices are null, or a number is out of range.</exception>
    public ModelMiddleware AsMiddleware()
    {
        ArgumentNullException.ThrowIfNull(Store);
        ArgumentNullException.ThrowIfNull(Prices);
        ArgumentOutOfRangeException.ThrowIfNegative(Daily ?? 0, nameof(Daily));
        ArgumentOutOfRangeException.ThrowIfNegative(Monthly ?? 0, nameof(Monthly));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(DefaultMaxOutputTokens);
        if (Daily is null && Monthly is null)
        {
            throw new InvalidOperationException(
                "A budget needs Daily, Monthly or both. To count cost without a limit, use PriceList.AsMiddleware.");
        }

        return new BudgetGuard(this).InvokeAsync;
    }

    /// <summary>What a user has spent in the current period, with what running requests have reserved.</summary>
    public ValueTask<decimal> GetSpentAsync(
        string userId,
        BudgetPeriod period,
        CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(userId);
        return Store.GetSpentAsync(Key(userId, period, Today()), cancellationToken);
    }

    internal DateTime Today() => TimeZoneInfo.ConvertTime(TimeProvider.GetUtcNow(), TimeZone).Date;

    /// <summary>
    /// Keys are stored data, so this form is fixed. The user comes last, where any character is safe.
    /// </summary>
    internal string Key(string userId, BudgetPeriod period, DateTime day)
    {
        string format = period == BudgetPeriod.Day ? "yyyy-MM-dd" : "yyyy-MM";
        string date = day.ToString(format, CultureInfo.InvariantCulture);
        return $"v1:{Name}:{date}:{userId}";
    }
}
