namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    /// <summary>
    /// Reads an ISO 8601 date and time. One with an offset becomes UTC; one without is left unspecified.
    /// </summary>
    public DateTime ReadDateTime()
    {
        int start = MoveToValue();
        if (TryMoment(out DateTimeOffset value, out bool hasOffset))
        {
            return hasOffset ? value.UtcDateTime : value.DateTime;
        }

        return Refuse<DateTime>(start, "an ISO 8601 date and time such as \"2031-02-03T04:05:06Z\"");
    }

    /// <summary>Reads an ISO 8601 date and time with its offset.</summary>
    public DateTimeOffset ReadDateTimeOffset()
    {
        int start = MoveToValue();
        if (TryMoment(out DateTimeOffset value, out bool hasOffset) && hasOffset)
        {
            return value;
        }

        return Refuse<DateTimeOffset>(
            start,
            "an ISO 8601 date and time with an offset, such as \"2031-02-03T04:05:06+01:00\"");
    }

    /// <summary>Reads an ISO 8601 date, which may be followed by midnight.</summary>
    public DateOnly ReadDateOnly()
    {
        int start = MoveToValue();
        if (TryMoment(out DateTimeOffset value, out _) && value is { TimeOfDay.Ticks: 0, Offset.Ticks: 0 })
        {
            return DateOnly.FromDateTime(value.DateTime);
        }

        return Refuse<DateOnly>(start, "an ISO 8601 date such as \"2031-02-03\"");
    }

    /// <summary>Reads a time on the 24-hour clock.</summary>
    public TimeOnly ReadTimeOnly()
    {
        int start = MoveToValue();
        if (TryText(out ReadOnlySpan<byte> text) && TimeText.TryParseTime(text, out TimeOnly value))
        {
            return value;
        }

        return Refuse<TimeOnly>(start, "a 24-hour time such as \"14:30:00\"");
    }

    /// <summary>Reads a duration, in .NET's constant form or in ISO 8601.</summary>
    public TimeSpan ReadTimeSpan()
    {
        int start = MoveToValue();
        if (TryText(out ReadOnlySpan<byte> text) && TimeText.TryParseDuration(text, out TimeSpan value))
        {
            return value;
        }

        return Refuse<TimeSpan>(start, "a duration as [days.]hh:mm:ss, such as \"01:30:00\"");
    }

    private bool TryMoment(out DateTimeOffset value, out bool hasOffset)
    {
        if (TryText(out ReadOnlySpan<byte> text))
        {
            return TimeText.TryParseMoment(text, out value, out hasOffset);
        }

        value = default;
        hasOffset = false;
        return false;
    }
}
