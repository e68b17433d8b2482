namespace TypedTools;

/// <summary>
/// The call that a tool is answering. A parameter of this type is supplied, and stays out of the schema.
/// </summary>
public sealed record ToolContext
{
    internal static ToolContext Empty { get; } = new();

    /// <summary>The call's id, the same across retries and a pause. Empty when a direct caller gave none.</summary>
    public string CallId { get; init; } = "";

    /// <summary>Where service parameters and tool classes come from.</summary>
    public IServiceProvider? Services { get; init; }

    /// <summary>Who the run is for, as the application said. The model cannot set it.</summary>
    public string? UserId { get; init; }

    /// <summary>Receives what <see cref="ReportProgressAsync"/> is given.</summary>
    public Func<ToolProgress, ValueTask>? OnProgress { get; init; }

    /// <summary>The run's own record of this call, which lets a sub-agent join the run.</summary>
    internal object? Host { get; init; }

    /// <summary>Tells the application how the call is going. The model does not see it.</summary>
    public ValueTask ReportProgressAsync(string? message, double? completed = null, double? total = null)
    {
        var progress = new ToolProgress { Message = message, Completed = completed, Total = total };
        return OnProgress?.Invoke(progress) ?? default;
    }
}
