namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    /// <summary>Reads the name of an enum's value.</summary>
    public long ReadEnum(EnumShape shape)
    {
        int start = MoveToValue();
        int index = shape.Names.FindAtStart(_json[start..]);
        if (index >= 0)
        {
            _position += shape.Names.Quoted[index].Length;
            return shape.Values[index];
        }

        if (TryScalar(out ReadOnlySpan<byte> text))
        {
            index = shape.Names.Find(text);
            if (index >= 0)
            {
                return shape.Values[index];
            }
        }

        return Refuse<long>(start, $"one of {shape.Choices}");
    }

    /// <summary>Reads flags: an array of names, or one string of names and commas.</summary>
    public long ReadFlags(EnumShape shape)
    {
        if (TryReach('['))
        {
            return ReadFlagArray(shape);
        }

        int start = _position;
        if (TryScalar(out ReadOnlySpan<byte> text) && ParseFlags(shape, text) is { } flags)
        {
            return flags;
        }

        return Refuse<long>(start, $"an array of any of {shape.Choices}");
    }

    private static long? ParseFlags(EnumShape shape, ReadOnlySpan<byte> text)
    {
        // No flags at all is the one number that cannot be mistaken.
        if (text.IsEmpty || text.SequenceEqual("0"u8))
        {
            return 0;
        }

        long flags = 0;
        foreach (Range name in text.Split((byte)','))
        {
            int index = shape.Names.Find(text[name]);
            if (index < 0)
            {
                return null;
            }

            flags |= shape.Values[index];
        }

        return flags;
    }

    private long ReadFlagArray(EnumShape shape)
    {
        long flags = 0;
        Enter();
        for (bool isFirst = true; NextItem(']', isFirst); isFirst = false)
        {
            flags |= ReadEnum(shape);
        }

        CloseContainer();
        return flags;
    }
}
