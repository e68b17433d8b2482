using System.Globalization;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>Reasons about the constraints of one value, which may come from several declarations.</summary>
internal static class ConstraintSet
{
    /// <summary>Joins the constraints that a schema can state only once, each into the place of its first.</summary>
    public static List<Constraint> Join(IEnumerable<Constraint> constraints)
    {
        List<Constraint> joined = [];
        foreach (Constraint constraint in constraints)
        {
            int index = joined.FindIndex(known => Both(known, constraint) is not null);
            if (index < 0)
            {
                joined.Add(constraint);
            }
            else
            {
                joined[index] = Both(joined[index], constraint)!;
            }
        }

        return joined;
    }

    /// <summary>Whether a value that meets the constraints is sure to meet the other too.</summary>
    public static bool Implies(IReadOnlyList<Constraint> constraints, Constraint other)
    {
        if (other is not LengthConstraint length)
        {
            return constraints.Any(known => known.Equals(Both(known, other)));
        }

        LengthConstraint[] lengths = [.. constraints.OfType<LengthConstraint>()];
        bool isLongEnough = length.Min is null || lengths.Any(known => known.Min >= length.Min);
        bool isShortEnough = length.Max is null || lengths.Any(known => known.Max <= length.Max);
        return isLongEnough && isShortEnough;
    }

    public static bool RefusesEverything(Constraint constraint) => constraint switch
    {
        RangeConstraint({ } min, { } max) when min.IsExclusive || max.IsExclusive => Compare(min, max) >= 0,
        RangeConstraint({ } min, { } max) => Compare(min, max) > 0,
        ValuesConstraint { AreAllowed: true, Values.Count: 0 } => true,
        _ => false,
    };

    /// <summary>The one constraint that stands for two, or null if they have to stay apart.</summary>
    private static Constraint? Both(Constraint first, Constraint second) => (first, second) switch
    {
        (RangeConstraint one, RangeConstraint other) => new RangeConstraint(
            Tighter(one.Min, other.Min, isMin: true),
            Tighter(one.Max, other.Max, isMin: false)),
        (ValuesConstraint { AreAllowed: true } one, ValuesConstraint { AreAllowed: true } other) =>
            one with { Values = new EquatableArray<Literal>(one.Values.Intersect(other.Values)) },
        (ValuesConstraint { AreAllowed: false } one, ValuesConstraint { AreAllowed: false } other) =>
            one with { Values = new EquatableArray<Literal>(one.Values.Union(other.Values)) },
        _ when first.Equals(second) => first,
        _ => null,
    };

    private static Bound? Tighter(Bound? first, Bound? second, bool isMin)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        int order = Compare(first, second);
        if (order == 0)
        {
            return second.IsExclusive && !first.IsExclusive ? second : first;
        }

        bool isFirstTighter = isMin ? order > 0 : order < 0;
        return isFirstTighter ? first : second;
    }

    // A double cannot tell apart all 64-bit integers and decimals, and a decimal cannot hold all doubles.
    private static int Compare(Bound first, Bound second)
    {
        int order = ToDouble(first).CompareTo(ToDouble(second));
        return order == 0 ? Nullable.Compare(ToDecimal(first), ToDecimal(second)) : order;
    }

    private static double ToDouble(Bound bound) => double.Parse(bound.Json, CultureInfo.InvariantCulture);

    private static decimal? ToDecimal(Bound bound) =>
        decimal.TryParse(bound.Json, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact)
            ? exact
            : null;
}
