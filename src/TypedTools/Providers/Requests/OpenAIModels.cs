namespace TypedTools.Providers;

/// <summary>What the name of one of OpenAI's models says about the settings that it rejects.</summary>
internal static class OpenAIModels
{
    public static bool IsTheirs(string model) => Reasons(model) || NeverReasons(model);

    public static bool Reasons(string model) =>
        (Base(model) is ['o', >= '1' and <= '9', ..] or ['g', 'p', 't', '-', >= '5' and <= '9', ..] || model.StartsWith("codex-", StringComparison.Ordinal)) && !NeverReasons(model);

    public static bool NeverReasons(string model) =>
        Base(model) is ['g', 'p', 't', '-', '3' or '4', ..] || model.StartsWith("chatgpt-", StringComparison.Ordinal)
        || model.StartsWith("gpt-audio", StringComparison.Ordinal) || model.StartsWith("gpt-5-chat", StringComparison.Ordinal);

    public static bool TakesTemperature(WireRequest request) => !Reasons(request.Model) || ReasoningEffort.For(request) == "none";

    /// <summary>A fine-tuned model is named <c>ft:</c> and then the model that it came from.</summary>
    private static ReadOnlySpan<char> Base(string model) => model.AsSpan(model.StartsWith("ft:", StringComparison.Ordinal) ? "ft:".Length : 0);
}
