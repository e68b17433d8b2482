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

        if (ChainLengths.MayFlood<TKey>(Entries.Count) && !_isSeeded)
        {
            Watch(key);
        }

        return true;
    }

    private void Watch(TKey added)
    {
        if (_chains?.BucketCount == Entries.Capacity)
        {
            Count(_chains, added);
            return;
        }

        // The table has grown, which gives every key a new bucket.
        _chains = new ChainLengths(Entries.Capacity);
        foreach (TKey key in Entries.Keys)
        {
            Count(_chains, key);
            if (_isSeeded)
            {
                return;
            }
        }
    }

    private void Count(ChainLengths chains, TKey key)
    {
        if (chains.Add(key.GetHashCode()) > ChainLengths.LongChain)
        {
            Entries = new Dictionary<TKey, TValue>(Entries, new SeededComparer<TKey>());
            _isSeeded = true;
        }
    }
}
