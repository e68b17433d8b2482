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
        int start = ValueStart();
        if (TryPlainText(out ReadOnlySpan<byte> text))
        {
            return Encoding.UTF8.GetString(text);
        }

        if (Peek() != '"')
        {
            return TryScalar(out text) ? Encoding.UTF8.GetString(text) : Refuse<string>(start, "a string");
        }

        try
        {
            return TakeValue() is { IsEmpty: false } token ? Open(token).GetString()! : null!;
        }
        catch (InvalidOperationException)
        {
            return Refuse<string>(start, "a string without unpaired surrogates");
        }
    }

    /// <summary>Reads a Boolean.</summary>
    public bool ReadBoolean()
    {
        int start = ValueStart();
        if (Take("true"u8))
        {
            return true;
        }

        if (Take("false"u8))
        {
            return false;
        }

        return TryText(out ReadOnlySpan<byte> text) && (Ascii.EqualsIgnoreCase(text, "true"u8) || Ascii.EqualsIgnoreCase(text, "false"u8))
            ? text.Length == 4
            : Refuse<bool>(start, "a boolean (true or false)");
    }

    /// <summary>Reads one UTF-16 character.</summary>
    public char ReadChar()
    {
        int start = ValueStart();
        return TryScalar(out ReadOnlySpan<byte> text) && Rune.DecodeFromUtf8(text, out Rune rune, out int length) == OperationStatus.Done && length == text.Length && rune.IsBmp
            ? (char)rune.Value
            : Refuse<char>(start, "a string of one character, up to U+FFFF");
    }

    /// <summary>Reads a GUID, with or without hyphens or braces.</summary>
    public Guid ReadGuid()
    {
        int start = ValueStart();
        return TryText(out ReadOnlySpan<byte> text) && Guid.TryParse(text, out Guid value)
            ? value
            : Refuse<Guid>(start, "a UUID such as \"123e4567-e89b-12d3-a456-426614174000\"");
    }

    /// <summary>Reads an absolute URI.</summary>
    public Uri ReadUri()
    {
        int start = ValueStart();

        // Uri would take a bare path for a file: URI.
        return TryText(out ReadOnlySpan<byte> text) && Uri.TryCreate(Encoding.UTF8.GetString(text).Trim(), UriKind.Absolute, out Uri? value)
            && value.OriginalString.StartsWith(value.Scheme, StringComparison.OrdinalIgnoreCase)
                ? value
                : Refuse<Uri>(start, "an absolute URI such as \"https://example.com/page\"");
    }

    /// <summary>Reads Base64, in either alphabet, with or without padding.</summary>
    public byte[] ReadBytes()
    {
        int start = ValueStart();
        if (TryText(out ReadOnlySpan<byte> text))
        {
            if (Base64.IsValid(text, out int length))
            {
                byte[] bytes = new byte[length];
                if (Base64.DecodeFromUtf8(text, bytes, out _, out _) == OperationStatus.Done)
                {
                    return bytes;
                }
            }

            byte[] urlSafe = text.ToArray();
            urlSafe.AsSpan().Replace((byte)'+', (byte)'-');
            urlSafe.AsSpan().Replace((byte)'/', (byte)'_');
            byte[] decoded = new byte[Base64Url.GetMaxDecodedLength(urlSafe.Length)];
            if (Base64Url.DecodeFromUtf8(urlSafe, decoded, out _, out length) == OperationStatus.Done)
            {
                return decoded[..length];
            }
        }

        Rewind(start);
        return Peek() == '[' ? ReadArray(static (ref input) => input.ReadInteger<byte>()) : Refuse<byte[]>(start, "a Base64 string");
    }

    /// <summary>Reads the name of an enum's value.</summary>
    public long ReadEnum(EnumShape shape)
    {
        int start = ValueStart();
        int index = shape.Names.FindAtStart(_json[start..]);
        if (index >= 0)
        {
            _position += shape.Names.Quoted[index].Length;
            return shape.Values[index];
        }

        return TryScalar(out ReadOnlySpan<byte> text) && (index = shape.Names.Find(text)) >= 0 ? shape.Values[index] : Refuse<long>(start, $"one of {shape.Choices}");
    }

    /// <summary>Reads flags: an array of names, or one string of names and commas.</summary>
    public long ReadFlags(EnumShape shape)
    {
        long flags = 0;
        if (Reach('['))
        {
            _ = Enter();
            for (bool isFirst = true; NextItem(']', isFirst); isFirst = false)
            {
                flags |= ReadEnum(shape);
            }

            CloseContainer();
            return flags;
        }

        // No flags at all is the one number that cannot be mistaken.
        int start = _position;
        bool isValid = TryScalar(out ReadOnlySpan<byte> text);
        if (isValid && !text.IsEmpty && !text.SequenceEqual("0"u8))
        {
            foreach (Range name in text.Split((byte)','))
            {
                int index = shape.Names.Find(text[name]);
                if (index < 0)
                {
                    isValid = false;
                    break;
                }

                flags |= shape.Values[index];
            }
        }

        return isValid ? flags : Refuse<long>(start, $"an array of any of {shape.Choices}");
    }

    private static Utf8JsonReader Open(ReadOnlySpan<byte> value)
    {
        var reader = new Utf8JsonReader(value, new JsonReaderOptions { MaxDepth = MaxDepth });
        reader.Read();
        return reader;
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

        if (Peek() != '"' || TakeValue() is not { IsEmpty: false } token)
        {
            return false;
        }

        try
        {
            byte[] unescaped = new byte[token.Length];
            text = unescaped.AsSpan(0, Open(token).CopyString(unescaped));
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

        text = first is (byte)'{' or (byte)'[' or (byte)'n' ? default : TakeValue();
        return !text.IsEmpty;
    }
}
