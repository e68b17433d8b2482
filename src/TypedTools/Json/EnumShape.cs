using System.ComponentModel;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: the names of an enum's values, or of a polymorphic type's cases.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EnumShape
{
    internal NameTable Names { get; } = new();

    internal long[] Values { get; private set; } = [];

    /// <summary>Whether the values are the bits of a <see cref="ulong"/>.</summary>
    internal bool IsUnsigned { get; private set; }

    internal string Choices => field ??= InputErrors.List(Names.Names.Select(name => $"\"{name}\""));

    /// <summary>Adds a name. The first one added for a value is the one that is written.</summary>
    public EnumShape Add(string name, long value)
    {
        Names.Add(name);
        Values = [.. Values, value];
        return this;
    }

    /// <summary>Marks an enum whose values are the bits of a <see cref="ulong"/>, so that none is negative.</summary>
    public EnumShape AsUInt64()
    {
        IsUnsigned = true;
        return this;
    }

    /// <summary>
    /// The indexes of the fewest names that make up a flags value, smallest first, or null if some bits have no name.
    /// </summary>
    internal List<int>? Split(long value)
    {
        List<int> parts = [];
        while (value != 0)
        {
            int largest = LargestFlagIn(value);
            if (largest < 0)
            {
                return null;
            }

            parts.Insert(0, largest);
            value &= ~Values[largest];
        }

        return parts;
    }

    private int LargestFlagIn(long value)
    {
        int largest = -1;
        for (int index = 0; index < Values.Length; index++)
        {
            long flag = Values[index];
            bool isSet = flag != 0 && (value & flag) == flag;
            if (isSet && (largest < 0 || (ulong)flag > (ulong)Values[largest]))
            {
                largest = index;
            }
        }

        return largest;
    }
}
