namespace TypedTools;

/// <summary>One request to a model.</summary>
public sealed record ModelRequest
{
    /// <summary>The history, oldest first.</summary>
    public required IReadOnlyList<Message> Messages { get; init; }

    /// <summary>The system text.</summary>
    public string? Instructions { get; init; }

    /// <summary>The tools that the model may call.</summary>
    public IReadOnlyList<Tool> Tools { get; init; } = [];

    /// <summary>How to answer.</summary>
    public ModelSettings Settings { get; init; } = ModelSettings.Default;

    /// <summary>The shape that the reply's text must have, unless it calls tools.</summary>
    public OutputFormat? Output { get; init; }

    /// <summary>Who the request is for. Budgets use it; providers are not told.</summary>
    public string? UserId { get; init; }

    /// <summary>
    /// Asks for a stream. A model awaits each delta before it sends the next, and lets an exception from it pass.
    /// </summary>
    public Func<ModelDelta, ValueTask>? OnDelta { get; init; }

    /// <summary>The innermost hold that a cap or a budget has on this request.</summary>
    internal RequestHold? Hold { get; init; }
}
