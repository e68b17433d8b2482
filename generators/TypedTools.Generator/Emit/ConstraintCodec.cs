using System.Globalization;
using TypedTools.Generator.Model;
using TypedTools.Generator.Parsing;

namespace TypedTools.Generator.Emit;

/// <summary>The constraints of one member: their keywords in the schema, and the checks that enforce them.</summary>
internal sealed class ConstraintCodec(MemberModel member, string patternField)
{
    private const string Expressions = "global::System.Text.RegularExpressions";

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
                case LengthConstraint length when LengthUnit.Of(member.Type.NonNull).Keyword is { } keyword:
                    Tighten(schema, "min" + keyword, length.Min, Math.Max);
                    Tighten(schema, "max" + keyword, length.Max, Math.Min);
                    break;
                case NotBlankConstraint:
                    Tighten(schema, "minLength", 1, Math.Max);
                    break;
                case PatternConstraint pattern:
                    schema["pattern"] = JsonText.Quote(Anchor(pattern.Pattern));
                    break;
                case ValuesConstraint values:
                    AddValues(schema, values);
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
            string[] arguments =
            [
                Literals.Text($@"\A(?:{pattern.Pattern})\z"),
                $"{Expressions}.RegexOptions.CultureInvariant",
                $"global::System.TimeSpan.FromMilliseconds({pattern.TimeoutMilliseconds})",
            ];
            string declaration = $"public static readonly {Expressions}.Regex {field} = new(";
            source.Gap();
            source.Continued(declaration, arguments, separator: ",", end: ");");
        }
    }

    public void EmitChecks(SourceWriter source, string local)
    {
        // A value that was refused is null too, and must not be looked into.
        bool isNullableValue = member.Storage is NullableType { IsValueType: true };
        bool mayBeNull = isNullableValue || IsReference(_type);
        string value = isNullableValue ? local + ".Value" : local;
        foreach (Constraint constraint in member.Constraints)
        {
            if (ConstraintCheck.For(constraint, _type, value) is { Test.Length: > 0 } check)
            {
                string isMet = mayBeNull ? $"{local} is null || ({check.Test})" : check.Test;
                source.Line($"input.Require(members, {isMet}, {Literals.Text(check.Expected)});");
            }
        }

        foreach ((PatternConstraint pattern, string field) in Patterns())
        {
            string expected = Literals.Text("a string that matches " + Anchor(pattern.Pattern));
            source.Line($"input.RequireMatch(members, {local}, {field}, {expected});");
        }
    }

    private static bool IsReference(TypeModel type) =>
        type is DictionaryType or ListType { Form.AsSpan: null }
        || type.Name is "string" or "byte[]" or "global::System.Uri";

    /// <summary>The attribute wants the whole string to match, and a schema any part of it.</summary>
    private static string Anchor(string pattern)
    {
        bool isAnchored = pattern.StartsWith("^", StringComparison.Ordinal)
            && pattern.EndsWith("$", StringComparison.Ordinal)
            && !pattern.EndsWith(@"\$", StringComparison.Ordinal)
            && !pattern.Contains("|");
        return isAnchored ? pattern : $"^(?:{pattern})$";
    }

    // A bound that the type implies would only loosen what the type's own schema says.
    private static void AddBound(Schema schema, Bound? bound, string inclusive, string exclusive)
    {
        if (bound is not null && (bound.Test is not null || schema[inclusive] is null))
        {
            schema[inclusive] = null;
            schema[bound.IsExclusive ? exclusive : inclusive] = bound.Json;
        }
    }

    private static void AddValues(Schema schema, ValuesConstraint values)
    {
        string list = JsonText.Array(values.Values.Select(value => value.Json!));
        if (values.AreAllowed)
        {
            schema["enum"] = list;
        }
        else
        {
            schema["not"] = $$"""{"enum":{{list}}}""";
        }
    }

    private static void Tighten(Schema schema, string keyword, int? limit, Func<int, int, int> pickTighter)
    {
        if (limit is not { } value)
        {
            return;
        }

        if (schema[keyword] is { } known)
        {
            value = pickTighter(value, int.Parse(known, CultureInfo.InvariantCulture));
        }

        schema[keyword] = Literals.Number(value);
    }

    private IEnumerable<(PatternConstraint Pattern, string Field)> Patterns() => member.Constraints
        .OfType<PatternConstraint>()
        .Select((pattern, index) => (pattern, FieldOfPattern(index)));

    private string FieldOfPattern(int index) => index == 0 ? patternField : $"{patternField}_{index}";
}
