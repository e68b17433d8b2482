using System.Text;

namespace TypedTools.Providers;

/// <summary>
/// Cuts a body into frames: server-sent events, lines of JSON, or one whole value. It goes by the first byte, because
/// servers mislabel bodies and ignore <c>stream</c>. The platform's parser reads only the first of these, and bounds nothing.
/// </summary>
internal sealed class EventFramer(ByteBuffer input, WireRequest request, int maxEventBytes, HttpResponseMessage response) : IDisposable
{
    private const int MaxStrayBytes = 16 << 10;

    private ByteBuffer? _data;
    private ByteBuffer? _stray;
    private Framing _framing;
    private int _start;
    private int _scanned;
    private bool _afterReturn;
    private bool _isError;

    private enum Framing
    {
        Unknown,
        Whole,
        Lines,
        Events,
    }

    /// <summary>The lines of a stream that belong to no event. Gemini and some proxies break off with a bare error.</summary>
    public ReadOnlyMemory<byte> Stray => _stray?.Written ?? default;

    public bool TryRead(bool atEnd, out ReplyFrame frame)
    {
        frame = default;
        if (_framing == Framing.Unknown && !TryDetect(atEnd))
        {
            return false;
        }

        if (_framing == Framing.Whole)
        {
            frame = new(input.Written[_start..], FrameKind.Whole);
            _start = atEnd ? input.Length : _start;
            return atEnd && !frame.Json.IsEmpty;
        }

        while (TryReadLine(atEnd, out ReadOnlyMemory<byte> line))
        {
            if (_framing == Framing.Lines ? TryFrame(line, atEnd, out frame) : AddField(line.Span) && TryDispatch(atEnd, out frame))
            {
                return true;
            }
        }

        return atEnd && TryDispatch(atEnd, out frame);
    }

    public void Dispose()
    {
        _data?.Dispose();
        _stray?.Dispose();
    }

    private bool TryDetect(bool atEnd)
    {
        ReadOnlySpan<byte> bytes = input.Span;
        ReadOnlySpan<byte> byteOrderMark = [0xEF, 0xBB, 0xBF];
        if (!atEnd && bytes.Length < byteOrderMark.Length)
        {
            return false;
        }

        _start = bytes.StartsWith(byteOrderMark) ? byteOrderMark.Length : 0;
        int first = bytes[_start..].IndexOfAnyExcept(" \t\r\n"u8);
        if (first < 0)
        {
            // Some hosts send blanks to keep the connection open.
            input.Clear();
            return false;
        }

        _framing = bytes[_start + first] switch
        {
            (byte)'{' when request.Wire.Format == WireFormat.Ollama && IsLines() => Framing.Lines,
            (byte)':' or (>= (byte)'a' and <= (byte)'z') => Framing.Events,
            _ => Framing.Whole,
        };
        return true;
    }

    private bool IsLines() => response.Content.Headers.ContentType?.MediaType is var type && (type == "application/x-ndjson" || (request.IsStreamed && type != "application/json"));

    private bool TryReadLine(bool atEnd, out ReadOnlyMemory<byte> line)
    {
        if (_afterReturn && _start < input.Length)
        {
            _start += input.Span[_start] == '\n' ? 1 : 0;
            _afterReturn = false;
        }

        ReadOnlySpan<byte> rest = input.Span[_start..];
        int found = rest[_scanned..].IndexOfAny((byte)'\r', (byte)'\n');
        int length = found < 0 ? rest.Length : _scanned + found;
        if ((long)length + (_data?.Length ?? 0) > maxEventBytes)
        {
            throw request.InvalidReply($"has an event larger than the {maxEventBytes} bytes that TransportOptions.MaxEventBytes allows.");
        }

        if (found < 0 && (!atEnd || length == 0))
        {
            input.RemoveFirst(_start);
            (_start, _scanned, line) = (0, length, default);
            return false;
        }

        line = input.Written.Slice(_start, length);
        _afterReturn = found >= 0 && rest[length] == '\r';
        _start += found < 0 ? length : length + 1;
        _scanned = 0;
        return true;
    }

    /// <summary>Takes one line of an event, and says whether it ends the event.</summary>
    private bool AddField(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("data:"u8))
        {
            _data ??= new ByteBuffer(4096);
            _data.Append(line[5..]);
            _data.Append("\n"u8);
        }
        else if (line.StartsWith("event:"u8))
        {
            _isError = line[6..].Trim((byte)' ').SequenceEqual("error"u8);
        }
        else if (line is [not (byte)':', ..] && !line.StartsWith("id:"u8) && !line.StartsWith("retry:"u8) && Stray.Length + line.Length <= MaxStrayBytes)
        {
            (_stray ??= new ByteBuffer(1024)).Append(line);
        }

        return line.IsEmpty;
    }

    private bool TryDispatch(bool atEnd, out ReplyFrame frame)
    {
        bool found = TryFrame(_data?.Written ?? default, atEnd, out frame);
        _data?.Clear();
        _isError = false;
        return found;
    }

    private bool TryFrame(ReadOnlyMemory<byte> json, bool atEnd, out ReplyFrame frame)
    {
        frame = new(json[Ascii.Trim(json.Span)], _isError ? FrameKind.ErrorEvent : atEnd ? FrameKind.LastEvent : FrameKind.Event);
        return !frame.Json.IsEmpty;
    }
}
