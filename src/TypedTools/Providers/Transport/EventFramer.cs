using System.Text;

namespace TypedTools.Providers;

/// <summary>
/// Cuts a body into frames: server-sent events, lines of JSON, or one whole value. It goes by the first byte, because
/// servers mislabel bodies and ignore <c>stream</c>. The platform's parser reads only the first of these, and bounds
/// nothing.
/// </summary>
internal sealed class EventFramer(
    ByteBuffer input,
    WireRequest request,
    int maxEventBytes,
    HttpResponseMessage response) : IDisposable
{
    private const int MaxStrayBytes = 16 << 10;

    private ByteBuffer? _data;
    private ByteBuffer? _stray;
    private Framing _framing;
    private int _start;
    private int _scanned;
    private bool _afterCarriageReturn;
    private bool _isError;

    private enum Framing
    {
        Unknown,
        Whole,
        Lines,
        Events,
    }

    /// <summary>
    /// The lines of a stream that belong to no event. Gemini and some proxies break off with a bare error.
    /// </summary>
    public ReadOnlyMemory<byte> Stray => _stray?.Written ?? default;

    public bool TryRead(bool atEnd, out ReplyFrame frame)
    {
        if (_framing == Framing.Unknown)
        {
            DetectFraming(atEnd);
        }

        frame = _framing switch
        {
            Framing.Whole => ReadWhole(atEnd),
            Framing.Lines => ReadJsonLine(atEnd),
            Framing.Events => ReadEvent(atEnd),
            _ => default,
        };
        return !frame.IsEmpty;
    }

    public void Dispose()
    {
        _data?.Dispose();
        _stray?.Dispose();
    }

    /// <summary>Whether a line is neither blank, nor a comment, nor a field that we have no use for.</summary>
    private static bool IsStray(ReadOnlySpan<byte> line) =>
        line is [not (byte)':', ..] && !line.StartsWith("id:"u8) && !line.StartsWith("retry:"u8);

    /// <summary>Leaves the framing unknown until enough has arrived to tell.</summary>
    private void DetectFraming(bool atEnd)
    {
        ReadOnlySpan<byte> bytes = input.Span;
        ReadOnlySpan<byte> byteOrderMark = [0xEF, 0xBB, 0xBF];
        if (!atEnd && bytes.Length < byteOrderMark.Length)
        {
            return;
        }

        _start = bytes.StartsWith(byteOrderMark) ? byteOrderMark.Length : 0;
        int first = bytes[_start..].IndexOfAnyExcept(" \t\r\n"u8);
        if (first < 0)
        {
            // Some hosts send blanks to keep the connection open.
            input.Clear();
            return;
        }

        _framing = (char)bytes[_start + first] switch
        {
            '{' when request.Wire.Format == WireFormat.Ollama && ExpectsLines() => Framing.Lines,
            ':' or (>= 'a' and <= 'z') => Framing.Events,
            _ => Framing.Whole,
        };
    }

    private bool ExpectsLines()
    {
        string? mediaType = response.Content.Headers.ContentType?.MediaType;
        return mediaType == "application/x-ndjson" || (request.IsStreamed && mediaType != "application/json");
    }

    private ReplyFrame ReadWhole(bool atEnd)
    {
        if (!atEnd)
        {
            return default;
        }

        var frame = new ReplyFrame(input.Written[_start..], FrameKind.Whole);
        _start = input.Length;
        return frame;
    }

    private ReplyFrame ReadJsonLine(bool atEnd)
    {
        while (TryReadLine(atEnd, out ReadOnlyMemory<byte> line))
        {
            ReplyFrame frame = ToFrame(line, atEnd);
            if (!frame.IsEmpty)
            {
                return frame;
            }
        }

        return default;
    }

    private ReplyFrame ReadEvent(bool atEnd)
    {
        while (TryReadLine(atEnd, out ReadOnlyMemory<byte> line))
        {
            if (!line.IsEmpty)
            {
                AddField(line.Span);
                continue;
            }

            ReplyFrame frame = TakeEvent(atEnd);
            if (!frame.IsEmpty)
            {
                return frame;
            }
        }

        if (!atEnd)
        {
            return default;
        }

        // The last event may lack its blank line.
        return TakeEvent(atEnd);
    }

    private bool TryReadLine(bool atEnd, out ReadOnlyMemory<byte> line)
    {
        SkipLineFeedAfterCarriageReturn();
        ReadOnlySpan<byte> rest = input.Span[_start..];
        int found = rest[_scanned..].IndexOfAny((byte)'\r', (byte)'\n');
        bool hasLineEnd = found >= 0;
        int length = hasLineEnd ? _scanned + found : rest.Length;
        long eventLength = (long)length + (_data?.Length ?? 0);
        if (eventLength > maxEventBytes)
        {
            throw request.InvalidReply(
                $"has an event larger than the {maxEventBytes} bytes that TransportOptions.MaxEventBytes allows.");
        }

        bool isLastLine = atEnd && length > 0;
        if (!hasLineEnd && !isLastLine)
        {
            input.RemoveFirst(_start);
            _start = 0;
            _scanned = length;
            line = default;
            return false;
        }

        line = input.Written.Slice(_start, length);
        _afterCarriageReturn = hasLineEnd && rest[length] == '\r';
        _start += hasLineEnd ? length + 1 : length;
        _scanned = 0;
        return true;
    }

    private void SkipLineFeedAfterCarriageReturn()
    {
        if (!_afterCarriageReturn || _start >= input.Length)
        {
            return;
        }

        _afterCarriageReturn = false;
        if (input.Span[_start] == '\n')
        {
            _start++;
        }
    }

    private void AddField(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("data:"u8))
        {
            _data ??= new ByteBuffer(initialSize: 4096);
            _data.Append(line["data:"u8.Length..]);
            _data.Append("\n"u8);
        }
        else if (line.StartsWith("event:"u8))
        {
            ReadOnlySpan<byte> name = line["event:"u8.Length..].Trim((byte)' ');
            _isError = name.SequenceEqual("error"u8);
        }
        else if (IsStray(line) && Stray.Length + line.Length <= MaxStrayBytes)
        {
            _stray ??= new ByteBuffer(initialSize: 1024);
            _stray.Append(line);
        }
    }

    private ReplyFrame TakeEvent(bool atEnd)
    {
        ReplyFrame frame = ToFrame(_data?.Written ?? default, atEnd);
        _data?.Clear();
        _isError = false;
        return frame;
    }

    private ReplyFrame ToFrame(ReadOnlyMemory<byte> json, bool atEnd)
    {
        ReadOnlyMemory<byte> trimmed = json[Ascii.Trim(json.Span)];
        if (_isError)
        {
            return new ReplyFrame(trimmed, FrameKind.ErrorEvent);
        }

        return new ReplyFrame(trimmed, atEnd ? FrameKind.LastEvent : FrameKind.Event);
    }
}
