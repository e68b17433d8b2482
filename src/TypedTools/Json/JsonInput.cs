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

    private const int NotInString = -1;

    private ReadOnlySpan<byte> _json;
    private int _position;
    private int _depth;

    // While an array or object is read out of a string, _json is the string's content and these hold the way back.
    private ReadOnlySpan<byte> _outerJson;
    private int _stringStart;
    private int _stringEnd;
    private int _stringDepth = NotInString;

    private List<string>? _problems;
    private int _problemCount;
    private bool _stopped;
    private int _lastContainerStart;
    private int _bytesRescanned;
    private int _bytesLookedAhead;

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

    private readonly bool IsInString => _stringDepth != NotInString;

    private readonly bool IsTooDeep => _depth > MaxDepth;

    /// <summary>Takes a null, if one comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ReadNull()
    {
        if (Peek() != 'n')
        {
            return false;
        }

        return TryTake("null"u8);
    }

    /// <summary>Returns whether all of the input was read with no problem.</summary>
    public bool End()
    {
        SkipSpace();
        IsAccepted = _problemCount == 0 && _position == _json.Length;
        return IsAccepted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSpace(byte value) => value is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t';

    /// <summary>Moves to the next byte that is not white space and returns it, or 0 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte Peek()
    {
        ReadOnlySpan<byte> json = _json;
        int position = _position;
        if ((uint)position < (uint)json.Length && json[position] > ' ')
        {
            return json[position];
        }

        return PeekPastSpace();
    }

    private byte PeekPastSpace()
    {
        ReadOnlySpan<byte> json = _json;
        int position = _position;
        while ((uint)position < (uint)json.Length && IsSpace(json[position]))
        {
            position++;
        }

        _position = position;
        return (uint)position < (uint)json.Length ? json[position] : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipSpace() => Peek();

    /// <summary>Moves to the start of the next value and returns its offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MoveToValue()
    {
        SkipSpace();
        return _position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTake(scoped ReadOnlySpan<byte> bytes)
    {
        if (!_json[_position..].StartsWith(bytes))
        {
            return false;
        }

        _position += bytes.Length;
        return true;
    }

    /// <summary>Takes a comma or a colon, and stops if something else comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Expect(char punctuation)
    {
        if (Peek() != punctuation)
        {
            Stop();
            return false;
        }

        _position++;
        return true;
    }

    /// <summary>Moves to the bracket that opens a container, which may be inside a string.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReach(char bracket)
    {
        if (Peek() == bracket)
        {
            return true;
        }

        return TryEnterString(bracket);
    }

    /// <summary>Moves past the bracket that opens a container.</summary>
    private void Enter()
    {
        _position++;
        _depth++;
        if (IsTooDeep)
        {
            Stop();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Leave()
    {
        _depth--;
        LeaveString();
    }

    /// <summary>Goes on inside the next string, if it holds a container and is not itself inside one.</summary>
    private bool TryEnterString(char bracket)
    {
        if (IsInString)
        {
            return false;
        }

        int start = _position;
        ReadOnlySpan<byte> content = TakeStringContent();
        if (!content.StartsWith((byte)bracket) || !JsonSyntax.IsValue(content))
        {
            MoveTo(start);
            return false;
        }

        _outerJson = _json;
        _stringStart = start;
        _stringEnd = _position;
        _stringDepth = _depth;
        _json = content;
        _position = 0;
        return true;
    }

    private ReadOnlySpan<byte> TakeStringContent()
    {
        if (TryText(out ReadOnlySpan<byte> text))
        {
            return text.Trim(" \t\r\n"u8);
        }

        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LeaveString()
    {
        if (_depth == _stringDepth && !_stopped)
        {
            _json = _outerJson;
            _position = _stringEnd;
            _stringDepth = NotInString;
        }
    }

    /// <summary>Moves to an offset. Input that has stopped stays at its end.</summary>
    private void MoveTo(int position) => _position = _stopped ? _json.Length : position;

    private void SkipValue() => TakeValue();

    /// <summary>Moves past the next value and returns its bytes, or nothing if it is malformed or absent.</summary>
    private ReadOnlySpan<byte> TakeValue()
    {
        int start = MoveToValue();
        if (start == _json.Length)
        {
            if (_missingPath is null)
            {
                Stop();
            }

            return default;
        }

        try
        {
            var options = new JsonReaderOptions { MaxDepth = Math.Max(1, MaxDepth - _depth) };
            var reader = new Utf8JsonReader(_json[start..], options);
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
