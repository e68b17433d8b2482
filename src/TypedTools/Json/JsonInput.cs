using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Unicode;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: reads one value.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate T ValueReader<out T>(ref JsonInput input);

/// <summary>
/// For generated code: reads JSON whose shape is known. A read that fails notes the problem, skips the value
/// and returns a default, so that one pass finds every problem.
/// </summary>
/// <remarks>
/// Knowing what comes next lets it take punctuation, plain strings and short numbers straight from the bytes.
/// Everything else goes to <see cref="Utf8JsonReader"/>.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref partial struct JsonInput
{
    internal const int MaxBytes = 16 * 1024 * 1024;
    internal const int MaxDepth = 128;

    private ReadOnlySpan<byte> _json;
    private int _position;
    private int _depth;

    // While an array or object is read out of a string, _json is the string's content and these hold the way back.
    private ReadOnlySpan<byte> _outer;
    private int _outerStart;
    private int _outerEnd;
    private int _unwrappedAt = -1;

    private List<string>? _problems;
    private int _problemCount;
    private bool _stopped;
    private int _lastObjectStart;
    private int _rescanned;
    private int _lookedAhead;

    // Set while an absent member is "read", so that its reader says what it expected.
    private string? _missingPath;

    internal JsonInput(ReadOnlySpan<byte> json)
    {
        _json = json;
        if (json.Length > MaxBytes || !Utf8.IsValid(json))
        {
            Stop();
        }
    }

    /// <summary>Whether <see cref="End"/> has accepted the input.</summary>
    internal bool IsAccepted { get; private set; }

    /// <summary>Takes a null, if one comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ReadNull() => Peek() == 'n' && Take("null"u8);

    /// <summary>Returns whether all of the input was read with no problem.</summary>
    public bool End()
    {
        _ = Peek();
        return IsAccepted = _problemCount == 0 && _position == _json.Length;
    }

    /// <summary>Moves to the next byte that is not white space and returns it, or 0 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte Peek()
    {
        ReadOnlySpan<byte> json = _json;
        int position = _position;
        return (uint)position < (uint)json.Length && json[position] > ' ' ? json[position] : PeekPastSpace();
    }

    private byte PeekPastSpace()
    {
        ReadOnlySpan<byte> json = _json;
        int position = _position;
        while ((uint)position < (uint)json.Length && json[position] is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t')
        {
            position++;
        }

        _position = position;
        return (uint)position < (uint)json.Length ? json[position] : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ValueStart()
    {
        _ = Peek();
        return _position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(scoped ReadOnlySpan<byte> bytes)
    {
        if (!_json[_position..].StartsWith(bytes))
        {
            return false;
        }

        _position += bytes.Length;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Expect(char punctuation)
    {
        if (Peek() != punctuation)
        {
            return Stop();
        }

        _position++;
        return true;
    }

    /// <summary>Moves to the bracket that opens a container, which may be inside a string.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Reach(char bracket) => Peek() == bracket || Unwrap(bracket);

    private bool Enter()
    {
        _position++;
        return ++_depth <= MaxDepth || Stop();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Leave()
    {
        _depth--;
        LeaveString();
    }

    private bool Unwrap(char bracket)
    {
        int start = _position;
        if (_unwrappedAt < 0 && TryText(out ReadOnlySpan<byte> text))
        {
            text = text.Trim(" \t\r\n"u8);
            if (text.StartsWith((byte)bracket) && JsonSyntax.IsValue(text))
            {
                _outer = _json;
                (_outerStart, _outerEnd, _unwrappedAt) = (start, _position, _depth);
                _json = text;
                _position = 0;
                return true;
            }
        }

        Rewind(start);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LeaveString()
    {
        if (_depth == _unwrappedAt && !_stopped)
        {
            _json = _outer;
            _position = _outerEnd;
            _unwrappedAt = -1;
        }
    }

    private void Rewind(int position) => _position = _stopped ? _json.Length : position;

    /// <summary>Moves past the next value and returns its bytes, or nothing if it is malformed or absent.</summary>
    private ReadOnlySpan<byte> TakeValue()
    {
        int start = ValueStart();
        if (start == _json.Length)
        {
            _ = _missingPath is null && Stop();
            return default;
        }

        try
        {
            var reader = new Utf8JsonReader(_json[start..], new JsonReaderOptions { MaxDepth = Math.Max(1, MaxDepth - _depth) });
            reader.Read();
            reader.Skip();
            _position += (int)reader.BytesConsumed;
            return _json[start.._position];
        }
        catch (JsonException)
        {
            Stop();
            return default;
        }
    }
}
