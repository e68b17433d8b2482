using TypedTools.Generator.Model;

namespace TypedTools.Generator.Emit;

/// <summary>How generated code enforces one constraint.</summary>
/// <param name="Test">The C# that is true if it is met. It is empty if the type cannot break it.</param>
/// <param name="Expected">Completes "expected" in the error.</param>
internal sealed record ConstraintCheck(string Test, string Expected)
{
    private const string Rules = "ToolRuntime::TextRules";
    private const int MaxListedLength = 500;

    /// <summary>Returns null for a pattern, which has a call of its own.</summary>
    public static ConstraintCheck? For(Constraint constraint, TypeModel type, string value) => constraint switch
    {
        RangeConstraint range => ForRange(range, type, value),
        LengthConstraint length => ForLength(length, LengthUnit.Of(type), value),
        ValuesConstraint values => ForValues(values, value),
        NotBlankConstraint => new ConstraintCheck($"!string.IsNullOrWhiteSpace({value})", "a string that is not blank"),
        EmailConstraint => new ConstraintCheck($"{Rules}.IsEmailAddress({value})", "an email address"),
        UrlConstraint => ForUrl(type, value),
        _ => null,
    };

    private static ConstraintCheck ForRange(RangeConstraint range, TypeModel type, string value)
    {
        string test = Codec.Apply(JoinPresent(" && ", range.Min?.Test, range.Max?.Test), value);
        string noun = type is ScalarType { Scalar.Family: ScalarFamily.Integer } ? "an integer" : "a number";
        if (range is { Min: { IsExclusive: false } min, Max: { IsExclusive: false } max })
        {
            return new ConstraintCheck(test, $"{noun} from {min.Json} to {max.Json}");
        }

        string? lower = WordBound(range.Min, inclusive: "at least", exclusive: "greater than");
        string? upper = WordBound(range.Max, inclusive: "at most", exclusive: "less than");
        string bounds = JoinPresent(" and ", lower, upper);
        return new ConstraintCheck(test, $"{noun} that is {bounds}");
    }

    private static string? WordBound(Bound? bound, string inclusive, string exclusive) => bound switch
    {
        null => null,
        { IsExclusive: true } => $"{exclusive} {bound.Json}",
        _ => $"{inclusive} {bound.Json}",
    };

    private static ConstraintCheck ForLength(LengthConstraint length, LengthUnit unit, string value)
    {
        string? lower = length.Min is null ? null : $">= {length.Min}";
        string? upper = length.Max is null ? null : $"<= {length.Max}";
        string count = Codec.Apply(unit.Count, value);
        string pattern = JoinPresent(" and ", lower, upper);
        string amount = length switch
        {
            { Min: null } => $"at most {length.Max}",
            { Max: null } => $"at least {length.Min}",
            _ when length.Min == length.Max => $"exactly {length.Max}",
            _ => $"{length.Min} to {length.Max}",
        };
        string parts = (length.Max ?? length.Min) == 1 ? unit.Part : unit.Part + "s";
        return new ConstraintCheck($"{count} is {pattern}", $"{unit.Whole} of {amount} {parts}");
    }

    private static ConstraintCheck ForValues(ValuesConstraint values, string value)
    {
        string listed = string.Join(", ", values.Values.Select(each => each.Json));
        if (listed.Length > MaxListedLength)
        {
            listed = listed.Substring(0, MaxListedLength) + "...";
        }

        if (values.AreAllowed)
        {
            string isAny = string.Join(" || ", values.Values.Select(each => $"{value} == {each.CSharp}"));
            return new ConstraintCheck(isAny, "one of " + listed);
        }

        string isNone = string.Join(" && ", values.Values.Select(each => $"{value} != {each.CSharp}"));
        return new ConstraintCheck(isNone, "anything but " + listed);
    }

    private static ConstraintCheck ForUrl(TypeModel type, string value)
    {
        string text = type.Name == "string" ? value : value + ".OriginalString";
        return new ConstraintCheck($"{Rules}.IsUrl({text})", "a URL that starts with https://, http:// or ftp://");
    }

    private static string JoinPresent(string separator, params string?[] parts) =>
        string.Join(separator, parts.OfType<string>());
}
