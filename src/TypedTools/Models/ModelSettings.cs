namespace TypedTools;

/// <summary>
/// How a model answers. A null setting comes from the enclosing scope, and at last from the provider.
/// </summary>
public sealed record ModelSettings
{
    internal static ModelSettings Default { get; } = new();

    /// <summary>The sampling temperature.</summary>
    public double? Temperature { get; init; }

    /// <summary>The most tokens in one reply, reasoning included.</summary>
    public int? MaxOutputTokens { get; init; }

    /// <summary>How hard the model thinks.</summary>
    public ThinkingLevel? Thinking { get; init; }

    /// <summary>Whether the model must call a tool. A run forces a call only until one has succeeded.</summary>
    public ToolChoice? ToolChoice { get; init; }

    /// <summary>Whether one reply may hold several calls.</summary>
    public bool? ParallelToolCalls { get; init; }

    /// <summary>What the provider is asked to cache.</summary>
    public PromptCache? Cache { get; init; }

    /// <summary>Lets the provider search the web.</summary>
    public bool? WebSearch { get; init; }

    /// <summary>Lets the provider run code.</summary>
    public bool? CodeExecution { get; init; }

    /// <summary>Sends a line of text in place of media that the provider cannot take, instead of failing.</summary>
    public bool? MediaPlaceholders { get; init; }

    /// <summary>More HTTP headers.</summary>
    public IReadOnlyDictionary<string, string>? ExtraHeaders { get; init; }

    /// <summary>A JSON object that is merged into the request body, and wins over what the library wrote.</summary>
    public string? ExtraBody { get; init; }

    internal ModelSettings Over(ModelSettings outer)
    {
        if (ReferenceEquals(outer, Default))
        {
            return this;
        }

        return new ModelSettings
        {
            Temperature = Temperature ?? outer.Temperature,
            MaxOutputTokens = MaxOutputTokens ?? outer.MaxOutputTokens,
            Thinking = Thinking ?? outer.Thinking,
            ToolChoice = ToolChoice ?? outer.ToolChoice,
            ParallelToolCalls = ParallelToolCalls ?? outer.ParallelToolCalls,
            Cache = Cache ?? outer.Cache,
            WebSearch = WebSearch ?? outer.WebSearch,
            CodeExecution = CodeExecution ?? outer.CodeExecution,
            MediaPlaceholders = MediaPlaceholders ?? outer.MediaPlaceholders,
            ExtraHeaders = ExtraHeaders ?? outer.ExtraHeaders,
            ExtraBody = ExtraBody ?? outer.ExtraBody,
        };
    }
}
