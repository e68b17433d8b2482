namespace TypedTools.Providers;

/// <summary>What the name of one of OpenAI's models says about the settings that it rejects.</summary>
internal static class OpenAIModels
{
    public static bool IsTheirs(string model) => Reasons(model) || NeverReasons(model);

    public static bool Reasons(string model) => model is ['o', >= '1' and <= '9', ..] or ['g', 'p', 't', '-', >= '5' and <= '9', ..] && !NeverReasons(model);

    public static bool NeverReasons(string model) =>
        model is ['g', 'p', 't', '-', '3' or '4', ..] || model.StartsWith("chatgpt-", StringComparison.Ordinal)
        || model.StartsWith("gpt-audio", StringComparison.Ordinal) || model.StartsWith("gpt-5-chat", StringComparison.Ordinal);

    /// <summary>The word for a thinking level, or null where none is to be sent.</summary>
    public static string? Effort(WireRequest request) => request.Settings.Thinking switch
    {
        null => null,
        _ when NeverReasons(request.Model) => null,
        ThinkingLevel.Off => LeastEffort(request),
        { } level => Word(level),
    };

    public static string Word(ThinkingLevel level) => level switch
    {
        ThinkingLevel.High => "high",
        ThinkingLevel.Medium => "medium",
        _ => "low",
    };

    public static bool TakesTemperature(WireRequest request) => !Reasons(request.Model) || Effort(request) == "none";

    private static string LeastEffort(WireRequest request) => request.Model switch
    {
        ['o', >= '1' and <= '9', ..] => "low",
        "gpt-5" or ['g', 'p', 't', '-', '5', '-', ..] => "minimal",
        _ => request.Host.Thinking == ThinkingStyle.LowOrHigh || request.Model.Contains("gpt-oss", StringComparison.Ordinal) ? "low" : "none",
    };
}
