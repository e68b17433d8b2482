using Microsoft.CodeAnalysis;

namespace TypedTools.Generator.Parsing;

/// <summary>
/// Finds the inherited attributes that would be errors on the tool's own parameter. Their declaration may serve
/// other readers, or be another author's, so these are only warned of.
/// </summary>
internal static class UnfitAttributes
{
    /// <summary>Returns the attributes in force, less those that it warns of.</summary>
    public static IReadOnlyList<AttributeData> LeaveOut(
        ParameterAttributes attributes,
        ITypeSymbol type,
        Site site,
        TypeParser types)
    {
        // A converter decides what validation fits, so validation is tried last.
        DeclaredAttribute[] doubtful = attributes.Dispensable
            .Where(each => ParameterAttributes.AffectsBinding(each.Data))
            .OrderBy(each => ConstraintParser.IsValidation(each.Data))
            .ToArray();
        if (doubtful.Length == 0)
        {
            return attributes.InForce;
        }

        List<AttributeData> usable = [.. attributes.InForce.Except(doubtful.Select(each => each.Data))];
        foreach (DeclaredAttribute attribute in doubtful)
        {
            if (ErrorAddedBy(attribute.Data, usable, type, site, types) is { } error)
            {
                Warn(attribute, error, site, types.Problems);
            }
            else
            {
                usable.Add(attribute.Data);
            }
        }

        return [.. attributes.InForce.Where(usable.Contains)];
    }

    private static Problem? ErrorAddedBy(
        AttributeData attribute,
        List<AttributeData> usable,
        ITypeSymbol type,
        Site site,
        TypeParser types)
    {
        // Two of a kind that no value could meet stay an error, which an attribute on the tool's parameter settles.
        List<AttributeData> others = usable.FindAll(
            each => !SymbolEqualityComparer.Default.Equals(each.AttributeClass, attribute.AttributeClass));
        Problem[] before = ErrorsOf(others);
        return ErrorsOf([.. others, attribute]).FirstOrDefault(error => !before.Any(known => IsSame(known, error)));

        Problem[] ErrorsOf(List<AttributeData> tried)
        {
            TypeParser trial = types.ForTrial();
            new InputValue(type, tried, site).Parse(name: "", jsonName: "", description: "", trial);
            return [.. trial.Problems.Found.Where(problem => problem.Rule.IsError())];
        }
    }

    private static bool IsSame(Problem first, Problem second) =>
        first.Rule == second.Rule && first.Arguments.SequenceEqual(second.Arguments);

    private static void Warn(DeclaredAttribute attribute, Problem error, Site site, Problems problems)
    {
        string reason = error.Rule switch
        {
            Rule.InvalidSchema => "it must be one JSON object with no $ref",
            Rule.NotStrict => "strict mode needs a [ToolSchema] for it",
            _ => error.Arguments.Last(),
        };
        string detail = $"{attribute.Data.Label()} in '{attribute.Owner.Display()}' does not fit, "
            + $"so the tool goes without it: {reason}";
        problems.Add(new Problem(Rule.DeclarationsDisagree, site.Anchor, [site.Path, detail], Cause: attribute));
    }
}
