using System.Buffers;

namespace TypedTools.Providers;

/// <summary>
/// A growing buffer on pooled arrays. Large ones come from the heap, so that the pool does not keep them.
/// </summary>
internal sealed class ByteBuffer(int initialSize) : IBufferWriter<byte>, IDisposable
{
    private const int LargestPooled = 1 << 20;

    private byte[] _array = [];

    public int Length { get; private set; }

    public ReadOnlyMemory<byte> Written => _array.AsMemory(0, Length);

    public ReadOnlySpan<byte> Span => _array.AsSpan(0, Length);

    public void Advance(int count) => Length += count;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        long needed = (long)Length + Math.Max(sizeHint, 1);
        if (needed > _array.Length)
        {
            long doubled = Math.Max(initialSize, 2L * _array.Length);
            int size = (int)Math.Min(Array.MaxLength, Math.Max(needed, doubled));
            byte[] larger = Allocate(size);
            Span.CopyTo(larger);
            Replace(larger);
        }

        return _array.AsMemory(Length);
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(GetSpan(bytes.Length));
        Length += bytes.Length;
    }

    public void RemoveFirst(int count)
    {
        if (count > 0)
        {
            Span[count..].CopyTo(_array);
            Length -= count;
        }
    }

    public void Clear() => Length = 0;

    public void Dispose()
    {
        Length = 0;
        Replace([]);
    }

    private static byte[] Allocate(int size) =>
        size <= LargestPooled ? ArrayPool<byte>.Shared.Rent(size) : GC.AllocateUninitializedArray<byte>(size);

    private void Replace(byte[] array)
    {
        if (_array.Length is > 0 and <= LargestPooled)
        {
            ArrayPool<byte>.Shared.Return(_array);
        }

        _array = array;
    }
}
