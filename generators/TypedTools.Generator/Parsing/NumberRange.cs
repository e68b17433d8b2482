using System.Globalization;
using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The bounds of a <c>[Range]</c>, and the comparisons that hold each numeric type to them.</summary>
internal sealed class NumberRange
{
    private readonly End _min;
    private readonly End _max;

    private NumberRange(End min, End max) => (_min, _max) = (min, max);

    /// <summary>Returns null if a bound is not a number.</summary>
    public static NumberRange? Of(AttributeData attribute)
    {
        int first = attribute.ConstructorArguments.Length - 2;
        return first >= 0 && ParseEnd(attribute.Argument(first), attribute.Named("MinimumIsExclusive"), isMin: true) is { } min
            && ParseEnd(attribute.Argument(first + 1), attribute.Named("MaximumIsExclusive"), isMin: false) is { } max
                ? new(min, max)
                : null;
    }

    public bool Contains(object value) => double.Parse(Literals.Number(value), CultureInfo.InvariantCulture) is var number && _min.Admits(number) && _max.Admits(number);

    /// <summary>Returns null if no value of the type is in the range.</summary>
    public RangeConstraint? ToConstraint(ScalarType type)
    {
        bool isEmpty = type.Scalar.Range is var (least, most)
            ? Math.Max(_min.NearestInteger, least) > Math.Min(_max.NearestInteger, most)
            : !_min.Admits(_max.Value) || !_max.Admits(_min.Value);
        return isEmpty ? null : new(ToBound(_min, type), ToBound(_max, type));
    }

    private static End? ParseEnd(object? bound, object? isExclusive, bool isMin)
    {
        string? text = Literals.IsNumber(bound) ? Literals.Number(bound!) : bound as string;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || double.IsNaN(value))
        {
            return null;
        }

        decimal? exact = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal parsed) && (parsed != 0 || value == 0) ? parsed : null;
        return new(value, exact, isExclusive is true, isMin);
    }

    private static Bound? ToBound(End end, ScalarType type)
    {
        // double.MaxValue is how the attribute says "no bound".
        if (Math.Abs(end.Value) >= double.MaxValue)
        {
            return null;
        }

        string json = Literals.Number((object?)end.Exact ?? end.Value);
        string strict = end.IsMin ? ">" : "<";
        string comparison = end.IsExclusive ? strict : strict + "=";
        if (type.Scalar.Range is var (least, most))
        {
            decimal limit = end.NearestInteger;
            bool isImplied = end.IsMin ? limit <= least : limit >= most;
            return new(json, end.IsExclusive, isImplied ? null : $"{{0}} {strict}= {limit.ToString("F0", CultureInfo.InvariantCulture)}");
        }

        string real = Literals.Number(end.Value);
        return new(json, end.IsExclusive, type.Scalar.Family switch
        {
            ScalarFamily.Decimal when end.Exact is null && Math.Abs(end.Value) > 1 => null,
            ScalarFamily.Decimal when end.Exact is null => $"{{0}} {(end.Admits(0) ? strict + "=" : strict)} 0m",
            ScalarFamily.Decimal => $"{{0}} {comparison} {json}m",
            ScalarFamily.Integer => $"(double){{0}} {comparison} {real}d",
            _ => type.Name == "double" ? $"{{0}} {comparison} {real}d" : $"{{0}} {comparison} ({type.Name})({real}d)",
        });
    }

    private sealed record End(double Value, decimal? Exact, bool IsExclusive, bool IsMin)
    {
        // Further out than any 64-bit integer, with room to add one.
        private const decimal Far = 1e21m;

        /// <summary>The outermost integer that it admits.</summary>
        public decimal NearestInteger
        {
            get
            {
                decimal bound = Math.Abs(Value) > (double)Far ? Math.Sign(Value) * Far : Exact ?? (Math.Sign(Value) * 0.5m);
                return IsMin ? (IsExclusive ? Math.Floor(bound) + 1 : Math.Ceiling(bound)) : (IsExclusive ? Math.Ceiling(bound) - 1 : Math.Floor(bound));
            }
        }

        public bool Admits(double number) => number == Value ? !IsExclusive : IsMin ? number > Value : number < Value;
    }
}
