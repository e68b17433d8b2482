namespace TypedTools;

/// <summary>Fills a dictionary in linear time: when its keys crowd one bucket, it moves to a seeded hash.</summary>
internal struct DictionaryBuilder<TKey, TValue>()
    where TKey : notnull
{
    private ChainLengths? _chains;
    private bool _isSeeded;

    public Dictionary<TKey, TValue> Entries { get; private set; } = [];

    public bool TryAdd(TKey key, TValue value)
    {
        if (!Entries.TryAdd(key, value))
        {
            return false;
        }

        if (_isSeeded || !ChainLengths.MayFlood<TKey>(Entries.Count))
        {
            return true;
        }

        int longestChain = CountInChains(key);
        if (longestChain > ChainLengths.LongChain)
        {
            ReplaceWithSeededTable();
        }

        return true;
    }

    /// <summary>Brings the counts up to date, and returns the length of the longest chain that changed.</summary>
    private int CountInChains(TKey added)
    {
        if (_chains?.BucketCount == Entries.Capacity)
        {
            return _chains.Add(added.GetHashCode());
        }

        // The table has grown, which gives every key a new bucket.
        _chains = new ChainLengths(Entries.Capacity);
        int longest = 0;
        foreach (TKey key in Entries.Keys)
        {
            int chain = _chains.Add(key.GetHashCode());
            longest = Math.Max(longest, chain);
            if (longest > ChainLengths.LongChain)
            {
                break;
            }
        }

        return longest;
    }

    private void ReplaceWithSeededTable()
    {
        Entries = new Dictionary<TKey, TValue>(Entries, new SeededComparer<TKey>());
        _isSeeded = true;
    }
}
