using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    private const int MaxShortDigits = 15;
    private const int MaxDecimalDigits = 28;
    private const int MaxBigDigits = 4096;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads an integer of a fixed size.</summary>
    public T ReadInteger<T>()
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        int start = ValueStart();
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
        int start = ValueStart();

        // A long exponent is a short way to ask for gigabytes.
        return TryScalar(out ReadOnlySpan<byte> text) && text.Length <= MaxBigDigits
            && (text.IndexOfAny("eE"u8) is var exponent && (exponent < 0 || text[(exponent + 1)..].TrimStart("+-"u8).Length <= 3))
            && BigInteger.TryParse(Encoding.UTF8.GetString(text), NumberStyles.Float, CultureInfo.InvariantCulture, out BigInteger value)
                ? value
                : Refuse<BigInteger>(start, $"an integer of at most {MaxBigDigits} digits");
    }

    /// <summary>Reads a finite binary floating-point number.</summary>
    public T ReadFloat<T>()
        where T : struct, IBinaryFloatingPointIeee754<T>, IMinMaxValue<T>
    {
        int start = ValueStart();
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
        int start = ValueStart();
        return TryShortNumber(out long digits, out int scale, out bool isNegative)
            ? new decimal(unchecked((int)digits), (int)(digits >> 32), 0, isNegative, (byte)scale)
            : ReadUnusualNumber<decimal>(start);
    }

    // The platform's parsers let trailing nulls through.
    private static bool TryParse<T>(ReadOnlySpan<byte> text, out T value)
        where T : struct, INumberBase<T> => T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && T.IsFinite(value) && text[^1] != 0;

    private static bool IsRounded(decimal value, ReadOnlySpan<byte> text)
    {
        if (text.Length <= MaxDecimalDigits && !text.ContainsAny("eE"u8))
        {
            return false;
        }

        Span<byte> kept = stackalloc byte[32];
        _ = value.TryFormat(kept, out int length, default, CultureInfo.InvariantCulture);
        return CountDigits(kept[..length]) != CountDigits(text);
    }

    /// <summary>Counts a number's digits, from the first to the last that is not zero.</summary>
    private static int CountDigits(ReadOnlySpan<byte> number)
    {
        number = number.IndexOfAny("eE"u8) is >= 0 and int exponent ? number[..exponent] : number;
        number = number[..(number.LastIndexOfAnyInRange((byte)'1', (byte)'9') + 1)];
        number = number[Math.Max(0, number.IndexOfAnyInRange((byte)'1', (byte)'9'))..];
        return number.Length - number.Count((byte)'.');
    }

    private T ReadUnusualInteger<T>(int start)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
    {
        Rewind(start);
        if (TryScalar(out ReadOnlySpan<byte> text) && TryParse(text, out T value))
        {
            return value;
        }

        bool isWhole = TryParse(text, out double number) && double.IsInteger(number);
        return isWhole && CountDigits(text) == 0
            ? T.Zero
            : Refuse<T>(start, isWhole ? string.Create(CultureInfo.InvariantCulture, $"an integer from {T.MinValue} to {T.MaxValue}") : "an integer");
    }

    private T ReadUnusualNumber<T>(int start)
        where T : struct, INumberBase<T>, IMinMaxValue<T>
    {
        if (TryScalar(out ReadOnlySpan<byte> text) && TryParse(text, out T value))
        {
            // The platform's parsers round without a word, even to zero.
            return value is decimal amount && IsRounded(amount, text) ? Refuse<T>(start, $"a number of at most {MaxDecimalDigits} digits and {MaxDecimalDigits} decimal places")
                : T.IsZero(value) && CountDigits(text) > 0 ? Refuse<T>(start, "a number that is not too small to tell from 0")
                : value;
        }

        bool isNumber = text.ContainsAnyInRange((byte)'0', (byte)'9') && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return Refuse<T>(start, isNumber ? string.Create(CultureInfo.InvariantCulture, $"a number from {T.MinValue} to {T.MaxValue}") : "a number");
    }

    /// <summary>Takes a number that has few digits and no exponent. Its value is <paramref name="digits"/> over ten to the <paramref name="scale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryShortNumber(out long digits, out int scale, out bool isNegative)
    {
        ReadOnlySpan<byte> json = _json;
        int position = _position;
        isNegative = (uint)position < (uint)json.Length && json[position] == '-';
        int first = position += isNegative ? 1 : 0;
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
        if (wholeDigits == 0 || wholeDigits + scale > MaxShortDigits || (point >= 0 && scale == 0) || (next | 0x20) == 'e' || (wholeDigits > 1 && json[first] == '0'))
        {
            return false;
        }

        _position = position;
        return true;
    }
}
