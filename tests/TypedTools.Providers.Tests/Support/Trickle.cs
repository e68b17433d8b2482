namespace TypedTools.Providers.Tests;

/// <summary>A body that arrives a few bytes at a time, and may then hang or fail instead of ending.</summary>
internal sealed class Trickle(byte[] bytes, int step = int.MaxValue, Func<CancellationToken, Task> atEnd = null) : MemoryStream(bytes)
{
    public Trickle(string text, int step = int.MaxValue, Func<CancellationToken, Task> atEnd = null)
        : this(Encoding.UTF8.GetBytes(text), step, atEnd)
    {
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int count = Read(buffer.Span[..Math.Min(step, buffer.Length)]);
        if (count == 0 && atEnd is not null)
        {
            await atEnd(cancellationToken);
        }

        return count;
    }
}
