using TypedTools;

namespace AotApp;

/// <summary>A required member that its constructor takes needs an accessor, here inside a generic host.</summary>
internal sealed partial class Repository<T>
{
    /// <summary>Stores an entry.</summary>
    [Tool]
    public string Put(Entry entry) => $"{entry.Key}/{entry.Shelf}";

    internal sealed class Entry
    {
        public Entry(string key) => Key = key.Trim();

        public required string Key { get; init; }

        public string Shelf { get; init; } = Environment.NewLine;
    }
}
