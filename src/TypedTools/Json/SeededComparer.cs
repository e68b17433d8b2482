namespace TypedTools;

/// <summary>The default equality, with hash codes that a sender cannot make collide.</summary>
/// <param name="partsOf">Gives values that equal items have in common, for a type of the user's.</param>
internal sealed class SeededComparer<T>(Func<T, object?[]>? partsOf = null) : IEqualityComparer<T>
{
    public bool Equals(T? x, T? y) => EqualityComparer<T>.Default.Equals(x, y);

    public int GetHashCode(T value) => partsOf is null ? SeededHash.Of(value) : SeededHash.OfParts(partsOf(value));
}
