namespace TypedTools;

/// <summary>How a running tool is going.</summary>
public readonly record struct ToolProgress
{
    /// <summary>What it is doing.</summary>
    public string? Message { get; init; }

    /// <summary>How much is done.</summary>
    public double? Completed { get; init; }

    /// <summary>How much there is to do.</summary>
    public double? Total { get; init; }
}
