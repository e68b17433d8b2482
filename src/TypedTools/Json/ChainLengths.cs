namespace TypedTools;

/// <summary>Counts the keys in each bucket of a hash table, which the platform's tables do not tell.</summary>
/// <remarks>A table walks a bucket's chain for each key that it adds, so long chains make its work quadratic.</remarks>
internal sealed class ChainLengths(int bucketCount)
{
    /// <summary>So few keys are cheap however they collide, and are not counted.</summary>
    public const int FewKeys = 256;

    /// <summary>Keys that were not chosen to collide stay far below this.</summary>
    public const int LongChain = 64;

    private readonly ushort[] _lengths = new ushort[bucketCount];

    public int BucketCount => _lengths.Length;

    /// <summary>Whether the keys are worth counting. The platform's tables defend themselves against strings.</summary>
    public static bool MayFlood<TKey>(int count) => count > FewKeys && typeof(TKey) != typeof(string);

    /// <summary>Counts a new key, and returns the length of its chain.</summary>
    public int Add(int hashCode)
    {
        ref ushort length = ref _lengths[(uint)hashCode % (uint)_lengths.Length];
        length++;
        return length;
    }
}
