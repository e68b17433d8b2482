using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TypedTools;

/// <summary>Hashes all of a value as the platform hashes strings: with a seed that each process draws.</summary>
/// <remarks>A wide value is folded into its own hash code, so to seed only that code would keep collisions.</remarks>
internal static class SeededHash
{
    public static int Of<T>(T value) => value switch
    {
        null => 0,
        long number => OfBits(number),
        ulong number => OfBits(number),
        nint number => OfBits(number),
        nuint number => OfBits(number),
        Int128 number => OfBits(number),
        UInt128 number => OfBits(number),
        BigInteger number => string.GetHashCode(Convert.ToHexString(number.ToByteArray())),
        double number => OfDouble(number),
        decimal number => OfDecimal(number),
        Guid id => OfBits(id),
        DateTime moment => OfBits(moment.Ticks),
        DateTimeOffset moment => OfBits(moment.UtcTicks),
        TimeOnly time => OfBits(time.Ticks),
        TimeSpan duration => OfBits(duration.Ticks),
        Enum flags => OfEnum(flags),
        ITuple tuple => OfTuple(tuple),
        _ => OfBits(value.GetHashCode()),
    };

    public static int OfParts(object?[] parts)
    {
        var hash = new HashCode();
        foreach (object? part in parts)
        {
            hash.Add(Of(part));
        }

        return hash.ToHashCode();
    }

    private static int OfEnum(Enum value) => value.GetTypeCode() == TypeCode.UInt64
        ? OfBits(Convert.ToUInt64(value, CultureInfo.InvariantCulture))
        : OfBits(Convert.ToInt64(value, CultureInfo.InvariantCulture));

    private static int OfTuple(ITuple tuple)
    {
        var hash = new HashCode();
        for (int index = 0; index < tuple.Length; index++)
        {
            hash.Add(Of(tuple[index]));
        }

        return hash.ToHashCode();
    }

    // The two zeros are equal, and so are all NaNs.
    private static int OfDouble(double number) => number == 0 || double.IsNaN(number) ? 0 : OfBits(number);

    // 1.5 equals 1.50, and this format writes both the same.
    private static int OfDecimal(decimal number)
    {
        Span<char> digits = stackalloc char[40];
        _ = number.TryFormat(digits, out int length, "G29", CultureInfo.InvariantCulture);
        return number == 0 ? 0 : string.GetHashCode(digits[..length]);
    }

    private static int OfBits<T>(T bits)
        where T : unmanaged => string.GetHashCode(MemoryMarshal.Cast<T, char>(new ReadOnlySpan<T>(in bits)));
}
