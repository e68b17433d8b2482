namespace TypedTools;

/// <summary>A stretch of the calendar over which a <see cref="Budget"/> adds up.</summary>
public enum BudgetPeriod
{
    /// <summary>From midnight to midnight.</summary>
    Day,

    /// <summary>From the first of a month to the first of the next.</summary>
    Month,
}
