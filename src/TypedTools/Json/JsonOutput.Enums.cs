namespace TypedTools.CompilerServices;

public ref partial struct JsonOutput
{
    /// <summary>Writes the name of an enum's value, or its number if it has none.</summary>
    public void WriteEnum(EnumShape shape, long value)
    {
        int index = shape.Values.AsSpan().IndexOf(value);
        if (index < 0)
        {
            WriteUnnamed(shape, value);
            return;
        }

        Append(shape.Names.Quoted[index]);
        Append(","u8);
    }

    /// <summary>Writes flags as System.Text.Json does: one string of names and commas.</summary>
    public void WriteFlags(EnumShape shape, long value)
    {
        if (shape.Split(value) is { Count: > 1 } parts)
        {
            WriteString(string.Join(", ", parts.Select(index => shape.Names.Names[index])));
        }
        else
        {
            WriteEnum(shape, value);
        }
    }

    /// <summary>
    /// Writes flags as arguments spell them: an array of every name whose bits are set. Any other bits follow as one
    /// number.
    /// </summary>
    public void WriteFlagArray(EnumShape shape, long value)
    {
        long unnamed = value;
        Open('[');
        foreach (long flag in shape.Values.Distinct())
        {
            if (flag != 0 && (value & flag) == flag)
            {
                WriteEnum(shape, flag);
                unnamed &= ~flag;
            }
        }

        if (unnamed != 0)
        {
            WriteUnnamed(shape, unnamed);
        }

        Close(']');
    }

    private void WriteUnnamed(EnumShape shape, long value)
    {
        if (shape.IsUnsigned)
        {
            WriteNumber(unchecked((ulong)value));
        }
        else
        {
            WriteNumber(value);
        }
    }
}
