using System.Text.Json;

namespace TypedTools.CompilerServices;

// A key may be given twice if both values are the same. The first is found by scanning the object again.
public ref partial struct JsonInput
{
    // Each repeated key costs another scan of its object, so the sum of those scans is capped.
    private const int MaxBytesRescanned = 2 * MaxBytes;

    /// <summary>Whether two texts hold the same value. What cannot be compared counts as different.</summary>
    internal static bool AreEqual(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        if (first.SequenceEqual(second))
        {
            return true;
        }

        try
        {
            return JsonElement.DeepEquals(JsonElement.Parse(first, FreeForm), JsonElement.Parse(second, FreeForm));
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Skips the value of a member that was given before, and refuses it if it differs.</summary>
    private void SkipRepeat(scoped in ObjectCursor members, int index, int nameStart)
    {
        ReadOnlySpan<byte> repeat = TakeValue();
        ChargeRescan(members.Start, nameStart);
        if (_stopped)
        {
            return;
        }

        int end = _position;
        MoveTo(members.Start + 1);
        _ = TrySeekMember(members.Shape.Names, index);
        CompareWithNextValue(repeat, nameStart);
        MoveTo(end);
    }

    /// <summary>Refuses the entry that was just read if its key had another value before.</summary>
    private void CheckRepeatedKey<TKey>(
        ValueReader<TKey> readKey,
        TKey key,
        int objectStart,
        int keyStart,
        int valueStart)
    {
        ChargeRescan(objectStart, keyStart);
        if (_stopped)
        {
            return;
        }

        int end = _position;
        MoveTo(objectStart + 1);
        SeekKey(readKey, key);
        CompareWithNextValue(_json[valueStart..end], keyStart);
        MoveTo(end);
    }

    /// <summary>From just inside a dictionary, moves to the first value of a key that it is known to hold.</summary>
    private void SeekKey<TKey>(ValueReader<TKey> readKey, TKey key)
    {
        while (true)
        {
            TKey earlier = readKey(ref this);
            bool hasValue = Expect(':');
            if (!hasValue || EqualityComparer<TKey>.Default.Equals(earlier, key))
            {
                return;
            }

            SkipValue();
            Expect(',');
        }
    }

    private void ChargeRescan(int objectStart, int nameStart)
    {
        _bytesRescanned += _position - objectStart;
        if (_bytesRescanned > MaxBytesRescanned)
        {
            Report(nameStart, "is given more than once");
            Stop();
        }
    }

    private void CompareWithNextValue(scoped ReadOnlySpan<byte> repeat, int nameStart)
    {
        ReadOnlySpan<byte> first = TakeValue();
        if (!_stopped && !AreEqual(first, repeat))
        {
            string values = $"{InputErrors.Quote(first)} and {InputErrors.Quote(repeat)}";
            Report(nameStart, $"is given twice with different values, {values}");
        }
    }
}
