namespace TypedTools;

/// <summary>The default equality, with hash codes that a sender cannot make collide.</summary>
/// <param name="partsOf">Gives values that equal items have in common, for a type of the user's.</param>
internal sealed class SeededComparer<T>(Func<T, object?[]>? partsOf = null) : IEqualityComparer<T>
{
    public bool Equals(T? x, T? y) => EqualityComparer<T>.Default.Equals(x, y);

    public int GetHashCode(T value)
    {
        // The value's own hash still tells apart items that differ only where the parts do not reach.
        int own = SeededHash.Of(value);
        return partsOf is null ? own : HashCode.Combine(own, SeededHash.OfParts(partsOf(value)));
    }
}
