namespace TypedTools.Providers;

/// <summary>What the name of a Gemini model says about the settings that it takes.</summary>
internal readonly struct GeminiModel(string name)
{
    // 25 for 2.5, and 0 where the name does not say.
    private readonly int _version = VersionOf(name);

    public bool Thinks => _version is 0 or >= 25;

    /// <summary>Whether it is told how hard to think with a word, and not with a number of tokens.</summary>
    public bool TakesThinkingLevel => _version >= 30;

    public bool NeedsSignatures => _version is 0 or >= 30;

    public bool TakesMediaInResults => _version is 0 or >= 30;

    public bool TakesImageResolution => _version >= 30;

    public bool TakesSchemaWithTools => _version >= 30;

    private bool IsPro => name.Contains("-pro", StringComparison.Ordinal);

    public string ThinkingWord(ThinkingLevel level) => level switch
    {
        // A Pro model cannot stop thinking, nor can any from 3.7 on.
        ThinkingLevel.Off when !IsPro && _version < 37 => "MINIMAL",
        ThinkingLevel.Off or ThinkingLevel.Low => "LOW",

        // The first Pro of version 3 has no middle level.
        ThinkingLevel.Medium when !IsPro || _version > 30 => "MEDIUM",
        _ => "HIGH",
    };

    public int ThinkingBudget(ThinkingLevel level)
    {
        const int LeastOfPro = 128;
        if (level != ThinkingLevel.Off)
        {
            return WireRequest.ThinkingBudget(level);
        }

        return IsPro ? LeastOfPro : 0;
    }

    private static int VersionOf(string name)
    {
        const string Family = "gemini-";
        ReadOnlySpan<char> model = name.AsSpan(name.LastIndexOf('/') + 1);
        if (!model.StartsWith(Family, StringComparison.Ordinal))
        {
            return 0;
        }

        ReadOnlySpan<char> version = model[Family.Length..];
        if (version is not [>= '1' and <= '9', ..])
        {
            return 0;
        }

        int major = version[0] - '0';
        int minor = version is [_, '.', >= '0' and <= '9', ..] ? version[2] - '0' : 0;
        return (major * 10) + minor;
    }
}
