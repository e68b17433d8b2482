using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    /// <summary>Reads a string. A number or a Boolean gives its own text.</summary>
    public string ReadString()
    {
        int start = MoveToValue();
        if (TryPlainText(out ReadOnlySpan<byte> text))
        {
            return Encoding.UTF8.GetString(text);
        }

        if (Peek() == '"')
        {
            return ReadEscapedString(start);
        }

        if (TryScalar(out text))
        {
            return Encoding.UTF8.GetString(text);
        }

        return Refuse<string>(start, "a string");
    }

    /// <summary>Reads a Boolean.</summary>
    public bool ReadBoolean()
    {
        int start = MoveToValue();
        if (TryTake("true"u8))
        {
            return true;
        }

        if (TryTake("false"u8))
        {
            return false;
        }

        if (TryText(out ReadOnlySpan<byte> text))
        {
            if (Ascii.EqualsIgnoreCase(text, "true"u8))
            {
                return true;
            }

            if (Ascii.EqualsIgnoreCase(text, "false"u8))
            {
                return false;
            }
        }

        return Refuse<bool>(start, "a boolean (true or false)");
    }

    /// <summary>Reads one UTF-16 character.</summary>
    public char ReadChar()
    {
        int start = MoveToValue();
        if (TryScalar(out ReadOnlySpan<byte> text))
        {
            OperationStatus status = Rune.DecodeFromUtf8(text, out Rune rune, out int length);
            if (status == OperationStatus.Done && length == text.Length && rune.IsBmp)
            {
                return (char)rune.Value;
            }
        }

        return Refuse<char>(start, "a string of one character, up to U+FFFF");
    }

    /// <summary>Reads a GUID, with or without hyphens or braces.</summary>
    public Guid ReadGuid()
    {
        int start = MoveToValue();
        if (TryText(out ReadOnlySpan<byte> text) && Guid.TryParse(text, out Guid value))
        {
            return value;
        }

        return Refuse<Guid>(start, "a UUID such as \"123e4567-e89b-12d3-a456-426614174000\"");
    }

    /// <summary>Reads an absolute URI.</summary>
    public Uri ReadUri()
    {
        int start = MoveToValue();
        if (TryText(out ReadOnlySpan<byte> text) && ParseAbsoluteUri(text) is { } value)
        {
            return value;
        }

        return Refuse<Uri>(start, "an absolute URI such as \"https://example.com/page\"");
    }

    /// <summary>Reads Base64, in either alphabet, with or without padding.</summary>
    public byte[] ReadBytes()
    {
        int start = MoveToValue();
        if (TryText(out ReadOnlySpan<byte> text))
        {
            byte[]? bytes = DecodeStandardBase64(text) ?? DecodeAnyBase64(text);
            if (bytes is not null)
            {
                return bytes;
            }
        }

        MoveTo(start);
        if (Peek() == '[')
        {
            return ReadArray(static (ref input) => input.ReadInteger<byte>());
        }

        return Refuse<byte[]>(start, "a Base64 string");
    }

    private static Uri? ParseAbsoluteUri(ReadOnlySpan<byte> utf8)
    {
        string text = Encoding.UTF8.GetString(utf8).Trim();
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? uri))
        {
            return null;
        }

        // Uri would take a bare path for a file: URI.
        return uri.OriginalString.StartsWith(uri.Scheme, StringComparison.OrdinalIgnoreCase) ? uri : null;
    }

    private static byte[]? DecodeStandardBase64(ReadOnlySpan<byte> text)
    {
        if (!Base64.IsValid(text, out int length))
        {
            return null;
        }

        byte[] bytes = new byte[length];
        OperationStatus status = Base64.DecodeFromUtf8(text, bytes, out _, out _);
        return status == OperationStatus.Done ? bytes : null;
    }

    private static byte[]? DecodeAnyBase64(ReadOnlySpan<byte> text)
    {
        byte[] urlSafe = text.ToArray();
        urlSafe.AsSpan().Replace((byte)'+', (byte)'-');
        urlSafe.AsSpan().Replace((byte)'/', (byte)'_');
        byte[] bytes = new byte[Base64Url.GetMaxDecodedLength(urlSafe.Length)];
        OperationStatus status = Base64Url.DecodeFromUtf8(urlSafe, bytes, out _, out int length);
        return status == OperationStatus.Done ? bytes[..length] : null;
    }

    private static bool StartsContainerOrNull(byte first) => first is (byte)'{' or (byte)'[' or (byte)'n';

    private static Utf8JsonReader Open(ReadOnlySpan<byte> value)
    {
        var reader = new Utf8JsonReader(value, new JsonReaderOptions { MaxDepth = MaxDepth });
        reader.Read();
        return reader;
    }

    private string ReadEscapedString(int start)
    {
        ReadOnlySpan<byte> token = TakeValue();
        if (token.IsEmpty)
        {
            return null!;
        }

        try
        {
            return Open(token).GetString()!;
        }
        catch (InvalidOperationException)
        {
            return Refuse<string>(start, "a string without unpaired surrogates");
        }
    }

    /// <summary>Takes a string that has no escapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPlainText(out ReadOnlySpan<byte> text)
    {
        text = default;
        if (Peek() != '"')
        {
            return false;
        }

        ReadOnlySpan<byte> rest = _json[(_position + 1)..];
        int length = rest.IndexOfAny(JsonOutput.Escaped);
        if (length < 0 || rest[length] != '"')
        {
            return false;
        }

        text = rest[..length];
        _position += length + 2;
        return true;
    }

    /// <summary>Takes a string and gives its content. One that is not valid Unicode is taken, but fails.</summary>
    private bool TryText(out ReadOnlySpan<byte> text)
    {
        if (TryPlainText(out text))
        {
            return true;
        }

        if (Peek() != '"')
        {
            return false;
        }

        ReadOnlySpan<byte> token = TakeValue();
        if (token.IsEmpty)
        {
            return false;
        }

        try
        {
            byte[] unescaped = new byte[token.Length];
            int length = Open(token).CopyString(unescaped);
            text = unescaped.AsSpan(0, length);
            return true;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>Takes a string, a number or a Boolean and gives its text.</summary>
    private bool TryScalar(out ReadOnlySpan<byte> text)
    {
        byte first = Peek();
        if (first == '"')
        {
            return TryText(out text);
        }

        if (StartsContainerOrNull(first))
        {
            text = default;
            return false;
        }

        text = TakeValue();
        return !text.IsEmpty;
    }
}
