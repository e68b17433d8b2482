using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace TypedTools;

/// <summary>Parses the forms of dates and times that mean the same in every culture and time zone.</summary>
internal static class TimeText
{
    private const int DateLength = 10;
    private const int MaxLength = 64;
    private const int TickDecimals = 7;

    // Enough to tell each tick of a week, and few enough that a decimal does not round them.
    private const int UnitDecimals = 17;

    // Too many of any unit for a TimeSpan, and too few to overflow a decimal.
    private const decimal MaxUnitCount = 1e13m;

    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss", "H:mm:ss.FFFFFFF"];

    public static bool TryParseMoment(ReadOnlySpan<byte> text, out DateTimeOffset value, out bool hasOffset)
    {
        text = DropFinerThanTicks(text);
        value = default;
        hasOffset = text.Length > DateLength && text[DateLength..].ContainsAny("Zz+-"u8);
        if (text.Length is < DateLength or > MaxLength || text.ContainsAny(CompilerServices.JsonOutput.Escaped))
        {
            return false;
        }

        // RFC 3339 allows lower case, and a space for the T.
        Span<byte> token = stackalloc byte[text.Length + 2];
        token[0] = (byte)'"';
        token[^1] = (byte)'"';
        OperationStatus status = Ascii.ToUpper(text, token[1..], out _);
        if (status != OperationStatus.Done)
        {
            return false;
        }

        token.Slice(DateLength + 1, 1).Replace((byte)' ', (byte)'T');
        var reader = new Utf8JsonReader(token);
        reader.Read();
        if (hasOffset)
        {
            return reader.TryGetDateTimeOffset(out value);
        }

        bool isValid = reader.TryGetDateTime(out DateTime unzoned);
        value = new DateTimeOffset(unzoned.Ticks, TimeSpan.Zero);
        return isValid;
    }

    public static bool TryParseTime(ReadOnlySpan<byte> text, out TimeOnly value)
    {
        Span<char> chars = stackalloc char[MaxLength];
        if (!Encoding.UTF8.TryGetChars(DropFinerThanTicks(text), chars, out int length))
        {
            value = default;
            return false;
        }

        CultureInfo culture = CultureInfo.InvariantCulture;
        return TimeOnly.TryParseExact(chars[..length], TimeFormats, culture, DateTimeStyles.None, out value);
    }

    public static bool TryParseDuration(ReadOnlySpan<byte> text, out TimeSpan value)
    {
        // "5" and "1:30" do not name their units.
        if (text.Count((byte)':') == 2)
        {
            text = DropFinerThanTicks(text);
            bool isParsed = Utf8Parser.TryParse(text, out value, out int length, standardFormat: 'c');
            return isParsed && length == text.Length;
        }

        bool isNegative = text.StartsWith((byte)'-');
        ReadOnlySpan<byte> unsigned = isNegative ? text[1..] : text;
        bool isValid = TryParseIsoDuration(unsigned, out long ticks);
        value = new TimeSpan(isNegative ? -ticks : ticks);
        return isValid;
    }

    // A point before the first colon ends the days of a duration.
    private static ReadOnlySpan<byte> DropFinerThanTicks(ReadOnlySpan<byte> text)
    {
        int colon = text.IndexOf((byte)':');
        return colon < 0 ? text : KeepDecimals(text, colon, TickDecimals);
    }

    /// <summary>Cuts short the digits after the first point at or past <paramref name="start"/>.</summary>
    private static ReadOnlySpan<byte> KeepDecimals(ReadOnlySpan<byte> text, int start, int count)
    {
        int point = text[start..].IndexOf((byte)'.');
        if (point < 0)
        {
            return text;
        }

        int first = start + point + 1;
        int digits = text[first..].IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        int end = digits < 0 ? text.Length : first + digits;
        if (end - first <= count)
        {
            return text;
        }

        byte[] shortened = [.. text[..(first + count)], .. text[end..]];
        return shortened;
    }

    // Years and months have no fixed length, so they are refused.
    private static bool TryParseIsoDuration(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text is not [(byte)'P', .., not ((byte)'T' or (byte)'P')])
        {
            return false;
        }

        text = text[1..];
        decimal total = TakeUnits(ref text, "WD"u8);
        if (text.StartsWith((byte)'T'))
        {
            text = text[1..];
            total += TakeUnits(ref text, "HMS"u8);
        }

        if (!text.IsEmpty || total > long.MaxValue)
        {
            return false;
        }

        ticks = (long)total;
        return true;
    }

    /// <summary>Takes a count of each unit that has one, in order, and returns their sum in ticks.</summary>
    private static decimal TakeUnits(ref ReadOnlySpan<byte> text, ReadOnlySpan<byte> units)
    {
        decimal ticks = 0;
        foreach (byte unit in units)
        {
            int end = text.IndexOf(unit);
            if (end > 0 && TryParseCount(text[..end], out decimal count))
            {
                ticks += Math.Min(count, MaxUnitCount) * TicksIn(unit);
                text = text[(end + 1)..];
            }
        }

        return ticks;
    }

    private static bool TryParseCount(ReadOnlySpan<byte> text, out decimal count)
    {
        ReadOnlySpan<byte> number = KeepDecimals(text, start: 0, UnitDecimals);
        return decimal.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out count);
    }

    private static long TicksIn(byte unit) => unit switch
    {
        (byte)'W' => 7 * TimeSpan.TicksPerDay,
        (byte)'D' => TimeSpan.TicksPerDay,
        (byte)'H' => TimeSpan.TicksPerHour,
        (byte)'M' => TimeSpan.TicksPerMinute,
        _ => TimeSpan.TicksPerSecond,
    };
}
