using System.Buffers;
using System.Runtime.CompilerServices;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    /// <summary>Reads an array.</summary>
    public T[] ReadArray<T>(ValueReader<T> readItem) => ReadItems<T, T[]>(readItem, static items => items.ToArray());

    /// <summary>Reads an array as a list.</summary>
    public List<T> ReadList<T>(ValueReader<T> readItem) => ReadItems<T, List<T>>(readItem, static items =>
    {
        var list = new List<T>(items.Length);
        list.AddRange(items);
        return list;
    });

    /// <summary>Reads an object whose keys are data.</summary>
    public Dictionary<TKey, TValue> ReadDictionary<TKey, TValue>(
        ValueReader<TKey> readKey,
        ValueReader<TValue> readValue)
        where TKey : notnull
    {
        var entries = new DictionaryBuilder<TKey, TValue>();
        if (!TryReach('{'))
        {
            Refuse(_position, "an object");
            return entries.Entries;
        }

        int start = _position;
        int problemsBefore = _problemCount;
        Enter();
        for (bool isFirst = true; NextItem('}', isFirst); isFirst = false)
        {
            if (Peek() != '"')
            {
                Stop();
                break;
            }

            int keyStart = _position;
            TKey key = readKey(ref this);
            Expect(':');
            int valueStart = MoveToValue();
            TValue value = readValue(ref this);
            if (_problemCount != problemsBefore || _stopped)
            {
                continue;
            }

            if (!entries.TryAdd(key, value))
            {
                CheckRepeatedKey(readKey, key, start, keyStart, valueStart);
            }
        }

        NoteLastContainer(start);
        CloseContainer();
        return entries.Entries;
    }

    /// <summary>Adds what was read to a collection of the user's own type.</summary>
    public static TCollection Fill<TCollection, T>(TCollection collection, IEnumerable<T> items)
        where TCollection : ICollection<T>
    {
        if (collection is HashSet<T> set && items is ICollection<T> counted)
        {
            HashedCollections.Prepare(set, counted);
        }

        foreach (T item in items)
        {
            collection.Add(item);
        }

        return collection;
    }

    /// <summary>Moves to the next item, or to the closing bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NextItem(char closing, bool isFirst)
    {
        if (Peek() == closing || _stopped)
        {
            return false;
        }

        if (isFirst)
        {
            return true;
        }

        return Expect(',');
    }

    private void CloseContainer()
    {
        MoveTo(_position + 1);
        Leave();
    }

    // Items gather on the stack, then in pooled arrays, so that only the collection itself is allocated.
    private TCollection ReadItems<T, TCollection>(ValueReader<T> readItem, Func<ReadOnlySpan<T>, TCollection> collect)
    {
        if (!TryReach('['))
        {
            Refuse(_position, "an array");
            return collect([]);
        }

        InlineArray8<T> few = default;
        Span<T> items = few;
        T[]? rented = null;
        int count = 0;
        int start = _position;
        int problemsBefore = _problemCount;
        Enter();
        while (NextItem(']', isFirst: count == 0))
        {
            if (count == items.Length)
            {
                T[] larger = ArrayPool<T>.Shared.Rent(count * 4);
                items.CopyTo(larger);
                ReturnToPool(rented, count);
                rented = larger;
                items = larger;
            }

            items[count] = readItem(ref this);
            count++;
        }

        NoteLastContainer(start);
        CloseContainer();

        // A refused item is a default, which a collection of the user's own type must never be given.
        ReadOnlySpan<T> accepted = _problemCount == problemsBefore ? items[..count] : [];
        TCollection collection = collect(accepted);
        ReturnToPool(rented, count);
        return collection;
    }

    private static void ReturnToPool<T>(T[]? rented, int count)
    {
        if (rented is not null)
        {
            rented.AsSpan(0, count).Clear();
            ArrayPool<T>.Shared.Return(rented);
        }
    }
}
