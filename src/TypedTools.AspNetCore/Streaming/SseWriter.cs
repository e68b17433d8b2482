using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>
/// Gathers server-sent events until they are flushed.
/// The platform's formatter cannot write comments, or send several events in one packet.
/// </summary>
internal sealed class SseWriter : IDisposable
{
    private const int FullAtBytes = 4096;

    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _json;

    public SseWriter() => _json = new Utf8JsonWriter(_buffer);

    public bool IsFull => _buffer.WrittenCount >= FullAtBytes;

    /// <summary>Writes an event whose data is one object with a <c>type</c>.</summary>
    public void Event(string type, Action<Utf8JsonWriter>? writeFields = null)
    {
        _buffer.Write("data: "u8);
        _json.Reset();
        _json.WriteStartObject();
        _json.WriteString("type", type);
        writeFields?.Invoke(_json);
        _json.WriteEndObject();
        _json.Flush();
        _buffer.Write("\n\n"u8);
    }

    public void Raw(ReadOnlySpan<byte> text) => _buffer.Write(text);

    public async ValueTask FlushAsync(HttpResponse response)
    {
        if (_buffer.WrittenCount > 0)
        {
            CancellationToken aborted = response.HttpContext.RequestAborted;
            await response.BodyWriter.WriteAsync(_buffer.WrittenMemory, aborted).ConfigureAwait(false);
            _buffer.ResetWrittenCount();
        }
    }

    public void Dispose() => _json.Dispose();
}
