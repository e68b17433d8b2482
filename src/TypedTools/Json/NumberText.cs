using System.Globalization;
using System.Numerics;
using System.Text;

namespace TypedTools;

/// <summary>Parses numbers in any of their spellings, and tells when parsing has lost digits.</summary>
internal static class NumberText
{
    public const int MaxDecimalDigits = 28;
    public const int MaxBigDigits = 4096;

    private const int MaxBigExponentDigits = 3;

    public static bool TryParse<T>(ReadOnlySpan<byte> text, out T value)
        where T : struct, INumberBase<T>
    {
        if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        // The platform's parsers let trailing nulls through.
        return T.IsFinite(value) && text[^1] != 0;
    }

    public static bool TryParseBig(ReadOnlySpan<byte> text, out BigInteger value)
    {
        // A long exponent is a short way to ask for gigabytes.
        if (text.Length > MaxBigDigits || CountExponentDigits(text) > MaxBigExponentDigits)
        {
            value = default;
            return false;
        }

        string digits = Encoding.UTF8.GetString(text);
        return BigInteger.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>Whether the text is a number of any size, and not a word such as NaN.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> text) =>
        text.ContainsAnyInRange((byte)'0', (byte)'9')
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public static bool IsRounded(decimal value, ReadOnlySpan<byte> text)
    {
        if (text.Length <= MaxDecimalDigits && !text.ContainsAny("eE"u8))
        {
            return false;
        }

        Span<byte> kept = stackalloc byte[32];
        _ = value.TryFormat(kept, out int length, format: default, CultureInfo.InvariantCulture);
        return CountDigits(kept[..length]) != CountDigits(text);
    }

    /// <summary>Counts a number's digits, from the first to the last that is not zero.</summary>
    public static int CountDigits(ReadOnlySpan<byte> number)
    {
        int exponent = number.IndexOfAny("eE"u8);
        if (exponent >= 0)
        {
            number = number[..exponent];
        }

        int first = number.IndexOfAnyInRange((byte)'1', (byte)'9');
        if (first < 0)
        {
            return 0;
        }

        int last = number.LastIndexOfAnyInRange((byte)'1', (byte)'9');
        ReadOnlySpan<byte> digits = number[first..(last + 1)];
        return digits.Length - digits.Count((byte)'.');
    }

    public static string DescribeRange<T>(string noun)
        where T : IMinMaxValue<T> =>
        string.Create(CultureInfo.InvariantCulture, $"{noun} from {T.MinValue} to {T.MaxValue}");

    private static int CountExponentDigits(ReadOnlySpan<byte> number)
    {
        int exponent = number.IndexOfAny("eE"u8);
        return exponent < 0 ? 0 : number[(exponent + 1)..].TrimStart("+-"u8).Length;
    }
}
