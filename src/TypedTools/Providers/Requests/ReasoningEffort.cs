namespace TypedTools.Providers;

/// <summary>
/// The word for a thinking level on OpenAI's wires.
/// A model rejects a word that it does not know, so each family has its own scale.
/// </summary>
internal static class ReasoningEffort
{
    // A scale has the words for Off, Low, Medium and High. Null sends none.
    private static readonly string?[] FromNone = ["none", "low", "medium", "high"];
    private static readonly string?[] FromMinimal = ["minimal", "low", "medium", "high"];
    private static readonly string?[] FromLow = ["low", "low", "medium", "high"];
    private static readonly string?[] FromMedium = ["medium", "medium", "medium", "high"];
    private static readonly string?[] OnlyHigh = ["high", "high", "high", "high"];
    private static readonly string?[] LowOrHigh = ["low", "low", "high", "high"];
    private static readonly string?[] NoneOrHigh = ["none", "high", "high", "high"];
    private static readonly string?[] OnlyNone = ["none", null, null, null];
    private static readonly string?[] Fixed = [null, null, null, null];

    /// <summary>The word to send, or null where none is to be sent.</summary>
    public static string? For(WireRequest request) =>
        request.Settings.Thinking is { } level ? ScaleOf(request)[(int)level] : null;

    /// <summary>The word for a model that always thinks.</summary>
    public static string Word(ThinkingLevel level) => FromLow[(int)level]!;

    private static string?[] ScaleOf(WireRequest request)
    {
        // A router puts the maker before the name.
        string model = request.Model[(request.Model.LastIndexOf('/') + 1)..];
        if (OpenAIModels.NeverReasons(model))
        {
            return Fixed;
        }

        if (OpenAIModels.Reasons(model))
        {
            return OfOpenAI(model);
        }

        if (model.Has("gpt-oss"))
        {
            return FromLow;
        }

        return request.Host.Thinking switch
        {
            ThinkingStyle.Groq => model.Has("qwen") ? OnlyNone : Fixed,
            ThinkingStyle.Mistral => OfMistral(model),
            ThinkingStyle.Effort when model.Begins("grok-") => OfGrok(model["grok-".Length..]),
            _ => FromNone,
        };
    }

    private static string?[] OfOpenAI(string model) => model switch
    {
        _ when model.Has("-chat") || model.Has("deep-research") => Fixed,
        _ when model.Has("o1-mini") || model.Has("o1-preview") => Fixed,
        _ when model.Has("gpt-5-pro") => OnlyHigh,
        _ when model.Begins("gpt") && model.Has("-pro") => FromMedium,
        _ when model.Has("codex") => FromLow,
        _ when model == "gpt-5" || model.Begins("gpt-5-") => FromMinimal,
        _ when model.Begins("gpt-5") => FromNone,
        _ => FromLow,
    };

    private static string?[] OfMistral(string model)
    {
        bool isSmallOrMedium = model.Has("mistral-small") || model.Has("mistral-medium");
        return isSmallOrMedium && !IsDatedBefore2026(model) ? NoneOrHigh : Fixed;
    }

    private static string?[] OfGrok(string version) => version switch
    {
        _ when version.Has("3-mini") => LowOrHigh,
        ['4', '.', '3', ..] => FromNone,
        ['4', '.', >= '4' and <= '9', ..] or [>= '5' and <= '9', ..] => FromLow,
        _ => Fixed,
    };

    // Mistral ends a name with the year and the month, as in mistral-small-2506.
    private static bool IsDatedBefore2026(string model) => model is [.., '-', '2', < '6', _, _];

    private static bool Begins(this string model, string start) => model.StartsWith(start, StringComparison.Ordinal);

    private static bool Has(this string model, string word) => model.Contains(word, StringComparison.Ordinal);
}
