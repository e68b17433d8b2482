using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.ComponentModel;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: makes hashed collections in linear time, whatever keys were sent.</summary>
/// <remarks>
/// A collection has the default comparer unless its keys crowd a bucket. The <c>partsOf</c> of a set gives values
/// that equal items have in common, which are hashed when the items' own hash codes collide.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class HashedCollections
{
    // Where no better hash can be had, this bounds the work for each key.
    private const int MaxChain = 1000;

    /// <summary>Makes a set.</summary>
    public static HashSet<T> ToHashSet<T>(T[] items, Func<T, object?[]>? partsOf = null)
    {
        if (!ChainLengths.MayFlood<T>(items.Length))
        {
            return new HashSet<T>(items);
        }

        return CollectWithShortChains(items, partsOf);
    }

    /// <summary>Makes an immutable set.</summary>
    public static ImmutableHashSet<T> ToImmutableHashSet<T>(T[] items, Func<T, object?[]>? partsOf = null)
    {
        IEqualityComparer<T> comparer = ChooseComparer(items, EqualityComparer<T>.Default, partsOf);
        return ImmutableHashSet.CreateRange(comparer, items);
    }

    /// <summary>Makes a frozen set.</summary>
    public static FrozenSet<T> ToFrozenSet<T>(T[] items, Func<T, object?[]>? partsOf = null)
    {
        HashSet<T> distinct = ToHashSet(items, partsOf);
        return distinct.ToFrozenSet(ChooseFrozenComparer(distinct, distinct.Comparer, partsOf));
    }

    /// <summary>Makes an immutable dictionary.</summary>
    public static ImmutableDictionary<TKey, TValue> ToImmutableDictionary<TKey, TValue>(
        Dictionary<TKey, TValue> entries)
        where TKey : notnull => ImmutableDictionary.CreateRange(entries.Comparer, entries);

    /// <summary>Makes a frozen dictionary.</summary>
    public static FrozenDictionary<TKey, TValue> ToFrozenDictionary<TKey, TValue>(Dictionary<TKey, TValue> entries)
        where TKey : notnull => entries.ToFrozenDictionary(ChooseFrozenComparer(entries.Keys, entries.Comparer));

    /// <summary>Makes an ordered dictionary.</summary>
    public static OrderedDictionary<TKey, TValue> ToOrderedDictionary<TKey, TValue>(Dictionary<TKey, TValue> entries)
        where TKey : notnull => new(entries, ChooseComparer(entries.Keys, entries.Comparer));

    /// <summary>Makes a concurrent dictionary.</summary>
    public static ConcurrentDictionary<TKey, TValue> ToConcurrentDictionary<TKey, TValue>(
        Dictionary<TKey, TValue> entries)
        where TKey : notnull
    {
        // It does not tell how many buckets it has, so its chains cannot be counted.
        IEqualityComparer<TKey>? comparer = ChainLengths.MayFlood<TKey>(entries.Count)
            ? new SeededComparer<TKey>()
            : null;
        return new ConcurrentDictionary<TKey, TValue>(entries, comparer);
    }

    /// <summary>Adds what was read to a dictionary of the user's own type.</summary>
    public static TDictionary Fill<TDictionary, TKey, TValue>(TDictionary dictionary, Dictionary<TKey, TValue> entries)
        where TDictionary : ICollection<KeyValuePair<TKey, TValue>>
        where TKey : notnull
    {
        IEnumerable<KeyValuePair<TKey, TValue>> toAdd = entries;
        switch (dictionary)
        {
            case Dictionary<TKey, TValue> hashed when ChainLengths.MayFlood<TKey>(entries.Count):
                RefuseFlood(entries.Keys, hashed.Comparer);
                hashed.EnsureCapacity(entries.Count);
                break;
            case OrderedDictionary<TKey, TValue> ordered when ChainLengths.MayFlood<TKey>(entries.Count):
                RefuseFlood(entries.Keys, ordered.Comparer);
                ordered.EnsureCapacity(entries.Count);
                break;
            case ConcurrentDictionary<TKey, TValue> concurrent when ChainLengths.MayFlood<TKey>(entries.Count):
                RefuseFlood(entries.Keys, concurrent.Comparer);
                break;
            case SortedList<TKey, TValue> sorted when entries.Count > ChainLengths.FewKeys:
                // A key that is not the greatest so far moves all those after it.
                toAdd = entries.OrderBy(entry => entry.Key, sorted.Comparer);
                break;
        }

        return JsonInput.Fill(dictionary, toAdd);
    }

    /// <summary>Readies a set of the user's own type, whose comparer cannot be changed, to take items.</summary>
    internal static void Prepare<T>(HashSet<T> set, ICollection<T> items)
    {
        if (ChainLengths.MayFlood<T>(items.Count))
        {
            RefuseFlood(items, set.Comparer);
            set.EnsureCapacity(items.Count);
        }
    }

    /// <summary>The comparer for a table that is sized for these keys, and so has buckets of its own.</summary>
    private static IEqualityComparer<T> ChooseComparer<T>(
        ICollection<T> keys,
        IEqualityComparer<T> current,
        Func<T, object?[]>? partsOf = null)
    {
        if (current is SeededComparer<T> || !ChainLengths.MayFlood<T>(keys.Count))
        {
            return current;
        }

        // Only filling a table of that size shows which comparer it needs.
        HashSet<T> trial = CollectWithShortChains(keys, partsOf);
        return trial.Comparer;
    }

    // Unlike the other tables, a frozen one hashes strings with no seed.
    private static IEqualityComparer<T> ChooseFrozenComparer<T>(
        ICollection<T> keys,
        IEqualityComparer<T> current,
        Func<T, object?[]>? partsOf = null)
    {
        if (typeof(T) == typeof(string) && keys.Count > ChainLengths.FewKeys)
        {
            return (IEqualityComparer<T>)(object)new SeededStringComparer();
        }

        return ChooseComparer(keys, current, partsOf);
    }

    /// <summary>Makes a set with the default comparer, or with a seeded one if the items crowd a bucket.</summary>
    private static HashSet<T> CollectWithShortChains<T>(ICollection<T> items, Func<T, object?[]>? partsOf)
    {
        HashSet<T>? plain = CollectUnlessCrowded(items, EqualityComparer<T>.Default, ChainLengths.LongChain);
        if (plain is not null)
        {
            return plain;
        }

        HashSet<T>? seeded = CollectUnlessCrowded(items, new SeededComparer<T>(partsOf), MaxChain);
        return seeded ?? throw Flooded();
    }

    private static void RefuseFlood<T>(ICollection<T> keys, IEqualityComparer<T> comparer)
    {
        HashSet<T>? trial = CollectUnlessCrowded(keys, comparer, MaxChain);
        if (trial is null)
        {
            throw Flooded();
        }
    }

    /// <summary>Fills a set that is sized for the items. Returns null once one of its chains is too long.</summary>
    private static HashSet<T>? CollectUnlessCrowded<T>(
        ICollection<T> items,
        IEqualityComparer<T> comparer,
        int maxChain)
    {
        var set = new HashSet<T>(items.Count, comparer);
        var chains = new ChainLengths(set.Capacity);
        foreach (T item in items)
        {
            bool isNew = set.Add(item);
            if (!isNew || item is null)
            {
                continue;
            }

            int chain = chains.Add(comparer.GetHashCode(item));
            if (chain > maxChain)
            {
                return null;
            }
        }

        return set;
    }

    // A reader's caller tells the model of this exception, as it does when a constructor refuses a value.
    private static ArgumentException Flooded() =>
        new($"more than {MaxChain} of its keys share a hash code; send fewer at a time");
}
