using System.Buffers;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: writes one value.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void ValueWriter<in T>(ref JsonOutput output, T value);

/// <summary>For generated code: writes compact JSON, and escapes only what JSON requires.</summary>
/// <remarks>
/// Every value is followed by a comma, which a closing bracket takes back, so there is no state to check.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref partial struct JsonOutput
{
    internal const int MaxBytes = MaxMegabytes * 1024 * 1024;

    private const int MaxMegabytes = 256;
    private const int MinRentedBytes = 4096;

    // The shared pool would keep larger arrays alive long after one large result.
    private const int MaxPooledBytes = 1024 * 1024;

    private Span<byte> _buffer;
    private byte[]? _rented;
    private int _length;
    private int _depth;

    internal JsonOutput(Span<byte> buffer) => _buffer = buffer;

    /// <summary>Opens an object.</summary>
    public void BeginObject() => Open('{');

    /// <summary>Closes an object.</summary>
    public void EndObject() => Close('}');

    /// <summary>Writes a member's name, which is already escaped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteName(scoped ReadOnlySpan<byte> name)
    {
        Span<byte> space = Reserve(name.Length + 3);
        space[0] = (byte)'"';
        name.CopyTo(space[1..]);
        space[name.Length + 1] = (byte)'"';
        space[name.Length + 2] = (byte)':';
        _length += name.Length + 3;
    }

    /// <summary>Writes null.</summary>
    public void WriteNull() => Append("null,"u8);

    /// <summary>Writes a Boolean.</summary>
    public void WriteBoolean(bool value) => Append(value ? "true,"u8 : "false,"u8);

    /// <summary>Writes a value type that may be null.</summary>
    public void WriteNullable<T>(T? value, ValueWriter<T> write)
        where T : struct
    {
        if (value is { } present)
        {
            write(ref this, present);
        }
        else
        {
            WriteNull();
        }
    }

    /// <summary>Writes an array.</summary>
    public void WriteSpan<T>(scoped ReadOnlySpan<T> items, ValueWriter<T> writeItem)
    {
        Open('[');
        foreach (T item in items)
        {
            writeItem(ref this, item);
        }

        Close(']');
    }

    /// <summary>Writes an array, or null.</summary>
    public void WriteArray<T>(IEnumerable<T>? items, ValueWriter<T> writeItem)
    {
        switch (items)
        {
            case null:
                WriteNull();
                break;
            case List<T> list:
                WriteSpan(CollectionsMarshal.AsSpan(list), writeItem);
                break;
            case T[] array:
                WriteSpan(new ReadOnlySpan<T>(array), writeItem);
                break;
            default:
                Open('[');
                foreach (T item in items)
                {
                    writeItem(ref this, item);
                }

                Close(']');
                break;
        }
    }

    /// <summary>Writes an object whose keys are data, or null.</summary>
    public void WriteDictionary<TKey, TValue>(
        IEnumerable<KeyValuePair<TKey, TValue>>? entries,
        ValueWriter<TKey> writeKey,
        ValueWriter<TValue> writeValue)
    {
        if (entries is null)
        {
            WriteNull();
            return;
        }

        Open('{');
        foreach ((TKey key, TValue value) in entries)
        {
            int start = _length;
            writeKey(ref this, key);
            TurnIntoName(start);
            writeValue(ref this, value);
        }

        Close('}');
    }

    /// <summary>Returns what was written, and ends the writing.</summary>
    internal readonly byte[] ToArray()
    {
        byte[] json = _buffer[..(_length - 1)].ToArray();
        Release();
        return json;
    }

    /// <summary>Makes the value that was just written a key: in quotes, and with a colon for its comma.</summary>
    private void TurnIntoName(int start)
    {
        _length--;
        if (_buffer[start] != '"')
        {
            _ = Reserve(1);
            _buffer[start.._length].CopyTo(_buffer[(start + 1)..]);
            _length++;
            _buffer[start] = (byte)'"';
            Append("\""u8);
        }

        Append(":"u8);
    }

    private void Open(char bracket)
    {
        _depth++;
        if (_depth > JsonInput.MaxDepth)
        {
            throw UnwritableValueException.TooDeep();
        }

        Span<byte> space = Reserve(1);
        space[0] = (byte)bracket;
        _length++;
    }

    private void Close(char bracket)
    {
        _depth--;
        int trailingCommas = _buffer[_length - 1] == ',' ? 1 : 0;
        _length -= trailingCommas;
        Append([(byte)bracket, (byte)',']);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(scoped ReadOnlySpan<byte> bytes)
    {
        Span<byte> space = Reserve(bytes.Length);
        bytes.CopyTo(space);
        _length += bytes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int count)
    {
        if (_buffer.Length - _length < count)
        {
            Grow(count);
        }

        return _buffer[_length..];
    }

    private void Grow(int count)
    {
        if ((long)_length + count > MaxBytes)
        {
            throw new UnwritableValueException($"it is larger than {MaxMegabytes} MB");
        }

        int needed = Math.Max(MinRentedBytes, _length + count);
        int size = Math.Clamp(_buffer.Length * 2, needed, MaxBytes);
        bool isPooled = size <= MaxPooledBytes;
        byte[] larger = isPooled ? ArrayPool<byte>.Shared.Rent(size) : GC.AllocateUninitializedArray<byte>(size);
        _buffer[.._length].CopyTo(larger);
        Release();
        _buffer = larger;
        _rented = isPooled ? larger : null;
    }

    private readonly void Release()
    {
        if (_rented is not null)
        {
            ArrayPool<byte>.Shared.Return(_rented);
        }
    }
}
