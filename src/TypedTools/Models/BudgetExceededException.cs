namespace TypedTools;

/// <summary>A request might have cost more than a user has left, and was not sent.</summary>
/// <param name="message">What went wrong.</param>
public sealed class BudgetExceededException(string message) : Exception(message)
{
    /// <summary>Whose budget it is.</summary>
    public string? UserId { get; init; }

    /// <summary>Which limit was met.</summary>
    public BudgetPeriod Period { get; init; }

    /// <summary>The limit.</summary>
    public decimal Limit { get; init; }

    /// <summary>What the request had to reserve.</summary>
    public decimal Needed { get; init; }

    /// <summary>When the next period begins.</summary>
    public DateTimeOffset ResetsAt { get; init; }
}
