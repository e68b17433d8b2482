namespace TypedTools.Providers;

/// <summary>What the name of one of OpenAI's models says about the settings that it rejects.</summary>
internal static class OpenAIModels
{
    public static bool IsTheirs(string model) => Reasons(model) || NeverReasons(model);

    public static bool Reasons(string model)
    {
        ReadOnlySpan<char> name = Base(model);
        bool isOSeries = name is ['o', >= '1' and <= '9', ..];
        bool isReasoningFamily = isOSeries
            || GptVersion(name) is >= '5' and <= '9'
            || model.StartsWith("codex-", StringComparison.Ordinal);
        return isReasoningFamily && !NeverReasons(model);
    }

    public static bool NeverReasons(string model) =>
        GptVersion(Base(model)) is '3' or '4'
        || model.StartsWith("chatgpt-", StringComparison.Ordinal)
        || model.StartsWith("gpt-audio", StringComparison.Ordinal)
        || model.StartsWith("gpt-5-chat", StringComparison.Ordinal);

    /// <summary>The first reasoning models have none.</summary>
    public static bool HasSystemRole(string model) =>
        !model.StartsWith("o1-mini", StringComparison.Ordinal)
        && !model.StartsWith("o1-preview", StringComparison.Ordinal);

    public static bool TakesTemperature(WireRequest request) =>
        !Reasons(request.Model) || ReasoningEffort.For(request) == "none";

    /// <summary>The character after <c>gpt-</c>, or null for another family.</summary>
    private static char? GptVersion(ReadOnlySpan<char> name) =>
        name is ['g', 'p', 't', '-', var major, ..] ? major : null;

    /// <summary>A fine-tuned model is named <c>ft:</c> and then the model that it came from.</summary>
    private static ReadOnlySpan<char> Base(string model) =>
        model.StartsWith("ft:", StringComparison.Ordinal) ? model.AsSpan("ft:".Length) : model;
}
