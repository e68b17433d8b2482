namespace TypedTools;

/// <summary>Ordinal equality that a frozen collection does not recognize, and so hashes with the seed.</summary>
internal sealed class SeededStringComparer
    : IEqualityComparer<string?>, IAlternateEqualityComparer<ReadOnlySpan<char>, string?>
{
    public bool Equals(string? x, string? y) => x == y;

    public bool Equals(ReadOnlySpan<char> alternate, string? other) =>
        other is not null && alternate.SequenceEqual(other);

    public int GetHashCode(string? value) => string.GetHashCode(value);

    public int GetHashCode(ReadOnlySpan<char> alternate) => string.GetHashCode(alternate);

    public string Create(ReadOnlySpan<char> alternate) => alternate.ToString();
}
