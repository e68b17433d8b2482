using System.Text;

namespace TypedTools;

/// <summary>
/// Follows JSON as it streams in, and knows the longest start of it that can be closed into a valid document.
/// </summary>
/// <remarks>
/// It reads each character once.
/// <c>Utf8JsonReader</c> cannot stop inside a string, and would read a long one again for each delta.
/// </remarks>
internal sealed class PartialJson
{
    private const int UnicodeEscapeLength = 5;

    private char[] _text = new char[256];
    private int _length;
    private Expect _expect = Expect.Start;
    private string _closers = "";
    private int _safeLength;
    private string _safeEnding = "";
    private string _stringEnding = "";
    private int _tokenStart;
    private bool _inKey;

    private enum Expect
    {
        Start,
        Value,
        FirstItem,
        Key,
        FirstKey,
        Colon,
        Comma,
        String,
        Escape,
        Scalar,
        Nothing,
    }

    /// <summary>Returns a snapshot if the new text makes a longer one possible.</summary>
    public OutputSnapshot? Add(string delta)
    {
        int before = _safeLength;
        foreach (char next in delta)
        {
            // What comes before the first bracket, such as a code fence, is no part of the JSON.
            if (_expect == Expect.Nothing || (_expect == Expect.Start && next is not ('{' or '[')))
            {
                continue;
            }

            if (_length == _text.Length)
            {
                Array.Resize(ref _text, _length * 2);
            }

            _text[_length++] = next;
            _expect = Read(next, _expect);
        }

        return _safeLength > before ? new OutputSnapshot(_text.AsMemory(0, _safeLength), _safeEnding) : null;
    }

    private Expect Read(char next, Expect expect) => (expect, next) switch
    {
        (Expect.String, '"') => CloseString(),
        (Expect.String, '\\') => Begin(Expect.Escape),
        (Expect.String, < ' ') => Expect.Nothing,
        (Expect.String, _) => Grow(next),
        (Expect.Escape, _) => ReadEscape(),
        (Expect.Scalar, _) => ContinueScalar(next),
        (_, ' ' or '\t' or '\r' or '\n') => expect,
        (Expect.Start or Expect.Value or Expect.FirstItem, '{' or '[') => Open(next),
        (Expect.Value or Expect.FirstItem, '"') => OpenString(isKey: false),
        (Expect.Key or Expect.FirstKey, '"') => OpenString(isKey: true),
        (Expect.FirstItem or Expect.FirstKey or Expect.Comma, '}' or ']') when next == _closers[0] => Close(),
        (Expect.Value or Expect.FirstItem, _) => Begin(Expect.Scalar),
        (Expect.Colon, ':') => Expect.Value,
        (Expect.Comma, ',') => _closers[0] == '}' ? Expect.Key : Expect.Value,
        _ => Expect.Nothing,
    };

    private Expect Begin(Expect token)
    {
        _tokenStart = _length - 1;
        return token;
    }

    private Expect Open(char bracket)
    {
        bool isObject = bracket == '{';
        _closers = (isObject ? "}" : "]") + _closers;
        MarkSafe(_length, _closers);
        if (_closers.Length >= JsonSyntax.MaxDepth)
        {
            return Expect.Nothing;
        }

        return isObject ? Expect.FirstKey : Expect.FirstItem;
    }

    private Expect Close()
    {
        _closers = _closers[1..];
        return EndValue(_length);
    }

    private Expect OpenString(bool isKey)
    {
        _inKey = isKey;
        _stringEnding = "\"" + _closers;
        return Grow('"');
    }

    private Expect CloseString()
    {
        if (_inKey)
        {
            return Expect.Colon;
        }

        return EndValue(_length);
    }

    // Half a surrogate pair is held back until the other half comes.
    private Expect Grow(char added)
    {
        if (!_inKey && !char.IsHighSurrogate(added))
        {
            MarkSafe(_length, _stringEnding);
        }

        return Expect.String;
    }

    private Expect ReadEscape()
    {
        ReadOnlySpan<char> afterBackslash = _text.AsSpan((_tokenStart + 1).._length);
        return afterBackslash switch
        {
            ['"' or '\\' or '/' or 'b' or 'f' or 'n' or 'r' or 't'] => Grow('\\'),
            ['u'] => Expect.Escape,
            ['u', .., char digit] when char.IsAsciiHexDigit(digit) => ReadUnicodeEscape(afterBackslash),
            _ => Expect.Nothing,
        };
    }

    private Expect ReadUnicodeEscape(ReadOnlySpan<char> afterBackslash)
    {
        if (afterBackslash.Length < UnicodeEscapeLength)
        {
            return Expect.Escape;
        }

        string digits = afterBackslash[1..].ToString();
        return Grow((char)Convert.ToInt32(digits, fromBase: 16));
    }

    private Expect ContinueScalar(char next)
    {
        if (char.IsAsciiLetterOrDigit(next) || next is '.' or '+' or '-')
        {
            return Expect.Scalar;
        }

        // The scalar ended before this character, which is then read as what follows it.
        int end = _length - 1;
        byte[] scalar = Encoding.UTF8.GetBytes(_text, _tokenStart, end - _tokenStart);
        if (!JsonSyntax.IsValue(scalar))
        {
            return Expect.Nothing;
        }

        Expect afterScalar = EndValue(end);
        return Read(next, afterScalar);
    }

    private Expect EndValue(int end)
    {
        MarkSafe(end, _closers);
        return _closers.Length == 0 ? Expect.Nothing : Expect.Comma;
    }

    /// <summary>Notes that so many characters, followed by the ending, are a valid document.</summary>
    private void MarkSafe(int length, string ending)
    {
        _safeLength = length;
        _safeEnding = ending;
    }
}
