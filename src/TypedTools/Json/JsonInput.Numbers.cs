using System.Numerics;
using System.Runtime.CompilerServices;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    private const int MaxShortDigits = 15;
    private const int LowerCaseBit = 0x20;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads an integer of a fixed size.</summary>
    public T ReadInteger<T>()
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int start = MoveToValue();
        if (TryShortNumber(out long digits, out int scale, out bool isNegative) && scale == 0)
        {
            long whole = isNegative ? -digits : digits;
            T value = T.CreateSaturating(whole);
            if (long.CreateTruncating(value) == whole)
            {
                return value;
            }
        }

        return ReadUnusualInteger<T>(start);
    }

    /// <summary>Reads an integer of any size.</summary>
    public BigInteger ReadBigInteger()
    {
        int start = MoveToValue();
        if (TryScalar(out ReadOnlySpan<byte> text) && NumberText.TryParseBig(text, out BigInteger value))
        {
            return value;
        }

        return Refuse<BigInteger>(start, $"an integer of at most {NumberText.MaxBigDigits} digits");
    }

    /// <summary>Reads a finite binary floating-point number.</summary>
    public T ReadFloat<T>()
        where T : struct, IBinaryFloatingPointIeee754<T>, IMinMaxValue<T>
    {
        int start = MoveToValue();
        if (typeof(T) == typeof(double) && TryShortNumber(out long digits, out int scale, out bool isNegative))
        {
            // Both operands are exact, so the one rounding is the right one.
            double value = digits / PowersOfTen[scale];
            return T.CreateTruncating(isNegative ? -value : value);
        }

        return ReadUnusualNumber<T>(start);
    }

    /// <summary>Reads a decimal, which is never rounded.</summary>
    public decimal ReadDecimal()
    {
        int start = MoveToValue();
        if (TryShortNumber(out long digits, out int scale, out bool isNegative))
        {
            return new decimal(lo: unchecked((int)digits), mid: (int)(digits >> 32), hi: 0, isNegative, (byte)scale);
        }

        return ReadUnusualNumber<decimal>(start);
    }

    private T ReadUnusualInteger<T>(int start)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        MoveTo(start);
        if (TryScalar(out ReadOnlySpan<byte> text) && NumberText.TryParse(text, out T value))
        {
            return value;
        }

        if (!NumberText.TryParse(text, out double number) || !double.IsInteger(number))
        {
            return Refuse<T>(start, "an integer");
        }

        if (NumberText.CountDigits(text) == 0)
        {
            return T.Zero;
        }

        return Refuse<T>(start, NumberText.DescribeRange<T>("an integer"));
    }

    private T ReadUnusualNumber<T>(int start)
        where T : struct, INumberBase<T>, IMinMaxValue<T>
    {
        if (!TryScalar(out ReadOnlySpan<byte> text) || !NumberText.TryParse(text, out T value))
        {
            string expected = NumberText.IsNumber(text) ? NumberText.DescribeRange<T>("a number") : "a number";
            return Refuse<T>(start, expected);
        }

        // The platform's parsers round without a word, even to zero.
        if (value is decimal amount && NumberText.IsRounded(amount, text))
        {
            const int Most = NumberText.MaxDecimalDigits;
            return Refuse<T>(start, $"a number of at most {Most} digits and {Most} decimal places");
        }

        if (T.IsZero(value) && NumberText.CountDigits(text) > 0)
        {
            return Refuse<T>(start, "a number that is not too small to tell from 0");
        }

        return value;
    }

    /// <summary>
    /// Takes a number that has few digits and no exponent. Its value is <paramref name="digits"/> over ten to the
    /// <paramref name="scale"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryShortNumber(out long digits, out int scale, out bool isNegative)
    {
        ReadOnlySpan<byte> json = _json;
        int position = _position;
        isNegative = (uint)position < (uint)json.Length && json[position] == '-';
        position += isNegative ? 1 : 0;
        int first = position;
        int point = -1;
        long value = 0;
        byte next = 0;
        for (; (uint)position < (uint)json.Length; position++)
        {
            next = json[position];
            if ((uint)(next - '0') <= 9)
            {
                value = unchecked((value * 10) + (next - '0'));
            }
            else if (next == '.' && point < 0)
            {
                point = position;
            }
            else
            {
                break;
            }
        }

        int wholeDigits = (point < 0 ? position : point) - first;
        digits = value;
        scale = point < 0 ? 0 : position - point - 1;
        if (wholeDigits == 0 || wholeDigits + scale > MaxShortDigits)
        {
            return false;
        }

        bool endsWithPoint = point >= 0 && scale == 0;
        bool hasExponent = (next | LowerCaseBit) == 'e';
        bool hasLeadingZero = wholeDigits > 1 && json[first] == '0';
        if (endsWithPoint || hasExponent || hasLeadingZero)
        {
            return false;
        }

        _position = position;
        return true;
    }
}
