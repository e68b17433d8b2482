namespace TypedTools.Generator.Parsing;

/// <summary>A kind of mistake. Its number is its diagnostic's id, and never changes.</summary>
internal enum Rule
{
    NotPartial = 1,
    UnsupportedMethod = 2,
    UnsupportedType = 3,
    NoConstructor = 4,
    DuplicateToolName = 5,
    MemberClash = 6,
    DuplicateJsonName = 7,
    IllegalName = 8,
    InvalidLimit = 9,
    MissingToolAttribute = 10,
    NoDescription = 11,
    UnknownParameter = 12,
    UnfitConstraint = 13,
    UnfitDefault = 14,
    NotStrict = 15,
    NotEnforced = 16,
    AsyncVoid = 17,
    MissingSchema = 18,
    InvalidSchema = 19,
    UnsupportedHost = 20,
    NotHonoured = 21,
    NotAuthorized = 22,
    OverrideDiffers = 23,
    DeclarationsDisagree = 24,
    HiddenName = 25,
}

internal static class RuleExtensions
{
    /// <summary>The property of a diagnostic that holds the name which its code fix writes.</summary>
    public const string Suggestion = nameof(Suggestion);

    public static string Id(this Rule rule) => FormattableString.Invariant($"TT{(int)rule:D4}");

    /// <summary>An error leaves the tool without code; a warning does not.</summary>
    public static bool IsError(this Rule rule) => !rule.IsWarning();

    private static bool IsWarning(this Rule rule) => rule
        is Rule.MissingToolAttribute
        or Rule.NoDescription
        or Rule.UnknownParameter
        or Rule.UnfitDefault
        or Rule.NotEnforced
        or Rule.MissingSchema
        or Rule.NotHonoured
        or Rule.NotAuthorized
        or Rule.DeclarationsDisagree;
}
