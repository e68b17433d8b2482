using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// The bytes of a chunk up to the bracket that opens its choices.
/// They are half of a chunk and seldom change, so they are parsed only when they do.
/// </summary>
internal struct ChunkHead
{
    private const int MaxBytes = 320;

    private byte[]? _bytes;
    private int _length;

    /// <summary>Where the reader stood after the head.</summary>
    public JsonReaderState State { get; private set; }

    public void Keep(ReadOnlySpan<byte> chunk, in Utf8JsonReader reader)
    {
        _length = reader.BytesConsumed <= MaxBytes ? (int)reader.BytesConsumed : 0;
        _bytes ??= new byte[MaxBytes];
        chunk[.._length].CopyTo(_bytes);
        State = reader.CurrentState;
    }

    public readonly bool TrySkip(ReadOnlySpan<byte> chunk, out ReadOnlySpan<byte> rest)
    {
        bool isSame = _length > 0 && chunk.StartsWith(_bytes.AsSpan(0, _length));
        rest = isSame ? chunk[_length..] : chunk;
        return isSame;
    }
}
