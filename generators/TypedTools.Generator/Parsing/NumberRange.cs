using System.Globalization;
using Microsoft.CodeAnalysis;
using TypedTools.Generator.Model;

namespace TypedTools.Generator.Parsing;

/// <summary>The bounds of a <c>[Range]</c>, and the comparisons that hold each numeric type to them.</summary>
internal sealed class NumberRange
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly End _min;
    private readonly End _max;

    private NumberRange(End min, End max)
    {
        _min = min;
        _max = max;
    }

    /// <summary>Returns null if a bound is not a number.</summary>
    public static NumberRange? Of(AttributeData attribute)
    {
        // A type may come before the two bounds.
        int first = attribute.ConstructorArguments.Length - 2;
        if (first < 0)
        {
            return null;
        }

        End? min = ParseEnd(attribute.Argument(first), attribute.Named("MinimumIsExclusive") is true, isMin: true);
        End? max = ParseEnd(attribute.Argument(first + 1), attribute.Named("MaximumIsExclusive") is true, isMin: false);
        return min is null || max is null ? null : new NumberRange(min, max);
    }

    public bool Contains(object value)
    {
        double number = double.Parse(Literals.Number(value), Invariant);
        return _min.Admits(number) && _max.Admits(number);
    }

    /// <summary>Returns null if no value of the type is in the range.</summary>
    public RangeConstraint? ToConstraint(ScalarType type) =>
        IsEmpty(type) ? null : new RangeConstraint(ToBound(_min, type), ToBound(_max, type));

    private static End? ParseEnd(object? bound, bool isExclusive, bool isMin)
    {
        string? text = Literals.IsNumber(bound) ? Literals.Number(bound!) : bound as string;
        if (!double.TryParse(text, NumberStyles.Float, Invariant, out double value) || double.IsNaN(value))
        {
            return null;
        }

        return new End(value, ParseExact(text, value), isExclusive, isMin);
    }

    private static decimal? ParseExact(string? text, double value)
    {
        if (!decimal.TryParse(text, NumberStyles.Float, Invariant, out decimal exact))
        {
            return null;
        }

        bool isRoundedToZero = exact == 0 && value != 0;
        return isRoundedToZero ? null : exact;
    }

    private static Bound? ToBound(End end, ScalarType type)
    {
        // double.MaxValue is how the attribute says "no bound".
        if (Math.Abs(end.Value) >= double.MaxValue)
        {
            return null;
        }

        return new Bound(end.Json, end.IsExclusive, TestFor(end, type));
    }

    private static string? TestFor(End end, ScalarType type)
    {
        if (type.Scalar.Range is { } limits)
        {
            return IntegerTest(end, limits.Min, limits.Max);
        }

        string real = Literals.Number(end.Value);
        return type.Scalar.Family switch
        {
            ScalarFamily.Decimal => DecimalTest(end),
            ScalarFamily.Integer => $"(double){{0}} {end.Operator} {real}d",
            _ when type.Name == "double" => $"{{0}} {end.Operator} {real}d",
            _ => $"{{0}} {end.Operator} ({type.Name})({real}d)",
        };
    }

    private static string? IntegerTest(End end, decimal least, decimal most)
    {
        decimal limit = end.NearestInteger;
        bool isImplied = end.IsMin ? limit <= least : limit >= most;
        string digits = limit.ToString("F0", Invariant);
        return isImplied ? null : $"{{0}} {end.InclusiveOperator} {digits}";
    }

    private static string? DecimalTest(End end)
    {
        if (end.Exact is not null)
        {
            return $"{{0}} {end.Operator} {end.Json}m";
        }

        // The bound is either beyond every decimal, or nearer to zero than any.
        if (Math.Abs(end.Value) > 1)
        {
            return null;
        }

        string comparison = end.Admits(0) ? end.InclusiveOperator : end.ExclusiveOperator;
        return $"{{0}} {comparison} 0m";
    }

    private bool IsEmpty(ScalarType type)
    {
        if (type.Scalar.Range is { } limits)
        {
            return Math.Max(_min.NearestInteger, limits.Min) > Math.Min(_max.NearestInteger, limits.Max);
        }

        return !_min.Admits(_max.Value) || !_max.Admits(_min.Value);
    }

    private sealed record End(double Value, decimal? Exact, bool IsExclusive, bool IsMin)
    {
        // Further out than any 64-bit integer, with room to add one.
        private const decimal Far = 1e21m;

        public string Json => Literals.Number((object?)Exact ?? Value);

        public string Operator => IsExclusive ? ExclusiveOperator : InclusiveOperator;

        public string ExclusiveOperator => IsMin ? ">" : "<";

        public string InclusiveOperator => IsMin ? ">=" : "<=";

        /// <summary>The outermost integer that it admits.</summary>
        public decimal NearestInteger => this switch
        {
            { IsMin: true, IsExclusive: true } => Math.Floor(Approximation) + 1,
            { IsMin: true } => Math.Ceiling(Approximation),
            { IsExclusive: true } => Math.Ceiling(Approximation) - 1,
            _ => Math.Floor(Approximation),
        };

        /// <summary>A decimal that has the same 64-bit integers on each side of it.</summary>
        private decimal Approximation
        {
            get
            {
                if (Math.Abs(Value) > (double)Far)
                {
                    return Math.Sign(Value) * Far;
                }

                return Exact ?? (Math.Sign(Value) * 0.5m);
            }
        }

        public bool Admits(double number)
        {
            if (number == Value)
            {
                return !IsExclusive;
            }

            return IsMin ? number > Value : number < Value;
        }
    }
}
