using System.Globalization;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>The constraints of one member: their keywords in the schema, and the checks that enforce them.</summary>
internal sealed class ConstraintCodec(MemberModel member, string patternField)
{
    private const string Expressions = "global::System.Text.RegularExpressions";
    private const int MaxListedLength = 500;

    private readonly TypeModel _type = member.Type.NonNull;

    public static void AddTo(Schema schema, MemberModel member)
    {
        foreach (Constraint constraint in member.Constraints)
        {
            switch (constraint)
            {
                case RangeConstraint range:
                    AddBound(schema, range.Min, "minimum", "exclusiveMinimum");
                    AddBound(schema, range.Max, "maximum", "exclusiveMaximum");
                    break;
                case LengthConstraint length when Unit(member.Type.NonNull).Keyword is { } keyword:
                    Tighten(schema, "min" + keyword, length.Min, Math.Max);
                    Tighten(schema, "max" + keyword, length.Max, Math.Min);
                    break;
                case NotBlankConstraint:
                    Tighten(schema, "minLength", 1, Math.Max);
                    break;
                case PatternConstraint pattern:
                    schema["pattern"] = JsonText.Quote(Anchor(pattern.Pattern));
                    break;
                case ValuesConstraint values when JsonText.Array(values.Values.Select(value => value.Json!)) is var list:
                    schema[values.AreAllowed ? "enum" : "not"] = values.AreAllowed ? list : $$"""{"enum":{{list}}}""";
                    break;
                case EmailConstraint:
                    schema["format"] = "\"email\"";
                    break;
                case UrlConstraint:
                    schema["format"] = "\"uri\"";
                    break;
            }
        }
    }

    public void EmitFields(SourceWriter source)
    {
        foreach ((PatternConstraint pattern, string field) in Patterns())
        {
            source.Gap();
            source.Continued(
                $"public static readonly {Expressions}.Regex {field} = new(",
                [Literals.Text($@"\A(?:{pattern.Pattern})\z"), $"{Expressions}.RegexOptions.CultureInvariant", $"global::System.TimeSpan.FromMilliseconds({pattern.TimeoutMilliseconds})"],
                ",",
                ");");
        }
    }

    public void EmitChecks(SourceWriter source, string local)
    {
        // A value that was refused is null too, and must not be looked into.
        bool isNullableValue = member.Storage is NullableType { IsValueType: true };
        bool mayBeNull = isNullableValue || _type is DictionaryType or ListType { Form.AsSpan: null } || _type.Name is "string" or "byte[]" or "global::System.Uri";
        foreach (Constraint constraint in member.Constraints)
        {
            if (Test(constraint, isNullableValue ? local + ".Value" : local) is ({ Length: > 0 } test, string expected))
            {
                source.Line($"input.Require(members, {(mayBeNull ? $"{local} is null || ({test})" : test)}, {Literals.Text(expected)});");
            }
        }

        foreach ((PatternConstraint pattern, string field) in Patterns())
        {
            source.Line($"input.RequireMatch(members, {local}, {field}, {Literals.Text("a string that matches " + Anchor(pattern.Pattern))});");
        }
    }

    /// <summary>The attribute wants the whole string to match, and a schema any part of it.</summary>
    private static string Anchor(string pattern) =>
        pattern.StartsWith("^", StringComparison.Ordinal) && pattern.EndsWith("$", StringComparison.Ordinal) && !pattern.EndsWith(@"\$", StringComparison.Ordinal) && !pattern.Contains("|")
            ? pattern
            : $"^(?:{pattern})$";

    private static (string? Keyword, string Noun, string Items, string Count) Unit(TypeModel type) => type switch
    {
        ListType list => ("Items", "an array", "item", list.Form.Count),
        DictionaryType dictionary => ("Properties", "an object", "key", dictionary.Form.Count),
        ScalarType { Scalar.Family: ScalarFamily.Bytes } => (null, "Base64", "byte", "{0}.Length"),
        _ => ("Length", "a string", "character", "ToolRuntime::TextRules.Length({0})"),
    };

    // A bound that the type implies would only loosen what the type's own schema says.
    private static void AddBound(Schema schema, Bound? bound, string inclusive, string exclusive)
    {
        if (bound is not null && (bound.Test is not null || schema[inclusive] is null))
        {
            schema[inclusive] = null;
            schema[bound.IsExclusive ? exclusive : inclusive] = bound.Json;
        }
    }

    private static void Tighten(Schema schema, string keyword, int? limit, Func<int, int, int> pick)
    {
        if (limit is { } value)
        {
            schema[keyword] = Literals.Number(schema[keyword] is { } known ? pick(value, int.Parse(known, CultureInfo.InvariantCulture)) : value);
        }
    }

    private static string Join(string separator, params string?[] parts) => string.Join(separator, parts.OfType<string>());

    private IEnumerable<(PatternConstraint, string)> Patterns() =>
        member.Constraints.OfType<PatternConstraint>().Select((pattern, index) => (pattern, index == 0 ? patternField : $"{patternField}_{index}"));

    private (string Test, string Expected)? Test(Constraint constraint, string value) => constraint switch
    {
        RangeConstraint range => (Codec.Apply(Join(" && ", range.Min?.Test, range.Max?.Test), value), Word(range)),
        LengthConstraint length => TestLength(length, value),
        ValuesConstraint values => TestValues(values, value),
        NotBlankConstraint => ($"!string.IsNullOrWhiteSpace({value})", "a string that is not blank"),
        EmailConstraint => ($"ToolRuntime::TextRules.IsEmailAddress({value})", "an email address"),
        UrlConstraint => ($"ToolRuntime::TextRules.IsUrl({value}{(_type.Name == "string" ? "" : ".OriginalString")})", "a URL that starts with https://, http:// or ftp://"),
        _ => null,
    };

    private string Word(RangeConstraint range)
    {
        string noun = _type is ScalarType { Scalar.Family: ScalarFamily.Integer } ? "an integer" : "a number";
        return range is ({ IsExclusive: false } min, { IsExclusive: false } max)
            ? $"{noun} from {min.Json} to {max.Json}"
            : $"{noun} that is " + Join(
                " and ",
                range.Min is { } low ? $"{(low.IsExclusive ? "greater than" : "at least")} {low.Json}" : null,
                range.Max is { } high ? $"{(high.IsExclusive ? "less than" : "at most")} {high.Json}" : null);
    }

    private (string, string) TestLength(LengthConstraint length, string value)
    {
        (_, string noun, string items, string count) = Unit(_type);
        string amount = length switch
        {
            (null, _) => $"at most {length.Max}",
            (_, null) => $"at least {length.Min}",
            _ => length.Min == length.Max ? $"exactly {length.Max}" : $"{length.Min} to {length.Max}",
        };
        string pattern = Join(" and ", length.Min is null ? null : $">= {length.Min}", length.Max is null ? null : $"<= {length.Max}");
        return ($"{Codec.Apply(count, value)} is {pattern}", $"{noun} of {amount} {items}{((length.Max ?? length.Min) == 1 ? "" : "s")}");
    }

    private static (string, string) TestValues(ValuesConstraint values, string value)
    {
        string listed = string.Join(", ", values.Values.Select(each => each.Json));
        listed = listed.Length > MaxListedLength ? listed.Substring(0, MaxListedLength) + "..." : listed;
        return values.AreAllowed
            ? (string.Join(" || ", values.Values.Select(each => $"{value} == {each.CSharp}")), "one of " + listed)
            : (string.Join(" && ", values.Values.Select(each => $"{value} != {each.CSharp}")), "anything but " + listed);
    }
}
