namespace TypedTools.Providers;

/// <summary>What the name of a Claude model says about the settings that it takes.</summary>
internal readonly struct ClaudeModel
{
    // A name with no version, such as a preview's, gets the last rules that add nothing to a request.
    private const int Unnumbered = 47;

    // 45 for 4.5, and 0 for a model that is not Claude.
    private readonly int _version;

    public ClaudeModel(string name)
    {
        if (!name.Contains("claude", StringComparison.Ordinal))
        {
            return;
        }

        _version = VersionOf(name);
        AlwaysThinks = _version > 50 || (_version == 50 && !IsOpusOrSonnet(name));
    }

    public bool Thinks => _version is 0 or >= 37;

    public bool ThinksAdaptively => _version >= 46;

    /// <summary>Whether its thinking comes back with no text, unless a summary is asked for.</summary>
    public bool HidesThinking => _version >= 47;

    public bool ThinksUnasked => _version >= 50;

    public bool AlwaysThinks { get; }

    /// <summary>
    /// Whether a thinking block holds only after the very instructions, tools and messages that it was made after.
    /// </summary>
    public bool BindsThinking => _version > 50;

    public bool TakesForcedCalls => _version <= 50;

    public bool TakesSchemas => _version >= 45;

    public bool TakesTemperature => _version < 47;

    /// <summary>The cap to send when the caller sets none, since the field is required.</summary>
    public int DefaultMaxTokens => _version is > 0 and < 37 ? 4096 : 8192;

    /// <summary>
    /// The version is the first one or two single digits:
    /// claude-3-7-sonnet, claude-sonnet-4-5, claude-sonnet-4-20250514.
    /// </summary>
    private static int VersionOf(string name)
    {
        string[] words = name.Split('-', '.', '@');
        string[] digits = Array.FindAll(words, static word => word is [>= '0' and <= '9']);
        if (digits.Length == 0)
        {
            return Unnumbered;
        }

        int major = digits[0][0] - '0';
        int minor = digits.Length > 1 ? digits[1][0] - '0' : 0;
        return (major * 10) + minor;
    }

    private static bool IsOpusOrSonnet(string name) =>
        name.Contains("opus", StringComparison.Ordinal) || name.Contains("sonnet", StringComparison.Ordinal);
}
