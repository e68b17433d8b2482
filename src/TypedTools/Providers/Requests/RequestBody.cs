using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// A request's JSON, with gaps where media goes. The media becomes base64 only on its way to the stream.
/// </summary>
internal sealed class RequestBody : IDisposable
{
    private const int ChunkBytes = 24 << 10;

    private readonly ByteBuffer _buffer = new(initialSize: 4 << 10);
    private List<Gap>? _gaps;

    // A handler may still be sending when the reply is over, so the last user returns the buffer.
    private int _users = 1;

    public RequestBody() => Json = new Utf8JsonWriter(_buffer, RawJson.WriterOptions);

    public Utf8JsonWriter Json { get; }

    /// <summary>The JSON with its gaps empty, once the writer is flushed.</summary>
    public ReadOnlyMemory<byte> Skeleton => _buffer.Written;

    public long Length => _buffer.Length + MediaLength;

    private long MediaLength { get; set; }

    private int Position => (int)Json.BytesCommitted + Json.BytesPending;

    public void WriteBase64(ReadOnlyMemory<byte> data, string prefix = "")
    {
        Json.WriteStringValue(prefix);

        // The gap lies just inside the closing quote.
        AddGap(Position - 1, data);
    }

    public void WriteBase64(ReadOnlySpan<byte> name, ReadOnlyMemory<byte> data)
    {
        Json.WritePropertyName(name);
        WriteBase64(data);
    }

    /// <summary>Writes media's own URL, or its bytes as a data URL.</summary>
    public void WriteUrl(ReadOnlySpan<byte> name, Media media)
    {
        Json.WritePropertyName(name);
        if (media.Url is null)
        {
            WriteBase64(media.Data, $"data:{media.MediaType};base64,");
        }
        else
        {
            Json.WriteStringValue(media.Url.AbsoluteUri);
        }
    }

    /// <summary>Writes the properties of a document as both OpenAI wires have them.</summary>
    public void WriteFile(Media document)
    {
        if (document.FileId is not null)
        {
            Json.WriteString("file_id"u8, document.FileId);
        }
        else if (document.Url is not null)
        {
            WriteUrl("file_url"u8, document);
        }
        else
        {
            string defaultName = document.MediaType == MediaRules.Pdf ? "document.pdf" : "document";
            Json.WriteString("filename"u8, document.FileName ?? defaultName);
            WriteUrl("file_data"u8, document);
        }
    }

    /// <summary>Writes a value that lies in another body's skeleton, with its gaps.</summary>
    public void WriteFrom(RequestBody source, ReadOnlySpan<byte> value)
    {
        Json.WriteRawValue(value, skipInputValidation: true);
        source.Skeleton.Span.Overlaps(value, out int sourceStart);
        int start = Position - value.Length;
        foreach (Gap gap in source._gaps ?? [])
        {
            int offsetInValue = gap.Offset - sourceStart;
            if (offsetInValue >= 0 && offsetInValue < value.Length)
            {
                AddGap(start + offsetInValue, gap.Data);
            }
        }
    }

    public async Task CopyToAsync(Stream stream, CancellationToken cancellationToken)
    {
        Retain();
        try
        {
            int written = 0;
            for (int i = 0; i < _gaps?.Count; i++)
            {
                Gap gap = _gaps[i];
                await stream.WriteAsync(Skeleton[written..gap.Offset], cancellationToken).ConfigureAwait(false);
                await EncodeAsync(gap.Data, stream, cancellationToken).ConfigureAwait(false);
                written = gap.Offset;
            }

            await stream.WriteAsync(Skeleton[written..], cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            Dispose();
        }
    }

    public byte[] ToArray()
    {
        byte[] bytes = new byte[Length];
        using var stream = new MemoryStream(bytes);

        // A memory stream never waits.
        CopyToAsync(stream, CancellationToken.None).GetAwaiter().GetResult();
        return bytes;
    }

    public void Dispose()
    {
        int usersLeft = Interlocked.Decrement(ref _users);
        if (usersLeft == 0)
        {
            Json.Dispose();
            _buffer.Dispose();
        }
    }

    private static long Base64Length(int bytes) => (bytes + 2L) / 3 * 4;

    private static async ValueTask EncodeAsync(
        ReadOnlyMemory<byte> data,
        Stream stream,
        CancellationToken cancellationToken)
    {
        byte[] chunk = ArrayPool<byte>.Shared.Rent((int)Base64Length(ChunkBytes));
        try
        {
            while (!data.IsEmpty)
            {
                int length = Math.Min(data.Length, ChunkBytes);
                Base64.EncodeToUtf8(data.Span[..length], chunk, out int consumed, out int encoded);
                await stream.WriteAsync(chunk.AsMemory(0, encoded), cancellationToken).ConfigureAwait(false);
                data = data[consumed..];
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(chunk);
        }
    }

    private void Retain()
    {
        int users;
        int found;
        do
        {
            users = Volatile.Read(ref _users);
            ObjectDisposedException.ThrowIf(users <= 0, this);
            found = Interlocked.CompareExchange(ref _users, users + 1, users);
        }
        while (found != users);
    }

    private void AddGap(int offset, ReadOnlyMemory<byte> data)
    {
        _gaps ??= [];
        _gaps.Add(new Gap(offset, data));
        MediaLength += Base64Length(data.Length);
    }

    private sealed class Gap(int offset, ReadOnlyMemory<byte> data)
    {
        public int Offset { get; } = offset;

        public ReadOnlyMemory<byte> Data { get; } = data;
    }
}
