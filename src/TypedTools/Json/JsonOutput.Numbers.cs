using System.Globalization;
using System.Numerics;
using System.Text;

namespace TypedTools.CompilerServices;

public ref partial struct JsonOutput
{
    /// <summary>Writes an integer or a decimal.</summary>
    public void WriteNumber<T>(T value)
        where T : struct, INumberBase<T>
    {
        Format(value, format: default);
        Append(","u8);
    }

    /// <summary>Writes an integer of any size.</summary>
    public void WriteBigInteger(BigInteger value)
    {
        string digits = value.ToString(CultureInfo.InvariantCulture);
        Append(Encoding.UTF8.GetBytes(digits + ","));
    }

    /// <summary>Writes a binary floating-point number. JSON has no NaN or infinity, so those become strings.</summary>
    public void WriteFloat<T>(T value)
        where T : struct, IBinaryFloatingPointIeee754<T>
    {
        if (typeof(T) == typeof(double))
        {
            if (TryWriteShort(double.CreateTruncating(value)))
            {
                return;
            }
        }

        if (T.IsFinite(value))
        {
            WriteNumber(value);
        }
        else if (T.IsNaN(value))
        {
            Append("\"NaN\","u8);
        }
        else
        {
            Append(T.IsNegative(value) ? "\"-Infinity\","u8 : "\"Infinity\","u8);
        }
    }

    /// <summary>
    /// Writes a number with at most four decimals, which is most of them, without the search for its shortest form.
    /// </summary>
    private bool TryWriteShort(double value)
    {
        const int Scale = 10_000;
        double size = Math.Abs(value);
        long scaled = (long)((size * Scale) + 0.5);

        // Up to 15 digits, a decimal that gives the same double is the only one that does.
        bool isShort = size < 1e11 && (double)scaled / Scale == size;
        if (!isShort)
        {
            return false;
        }

        if (double.IsNegative(value))
        {
            Append("-"u8);
        }

        (long whole, long fraction) = Math.DivRem(scaled, Scale);
        Format(whole, format: default);
        if (fraction != 0)
        {
            // The leading 1 keeps the fraction's zeros, and the point takes its place.
            int point = _length;
            Format(Scale + fraction, format: default);
            _buffer[point] = (byte)'.';
            while (_buffer[_length - 1] == '0')
            {
                _length--;
            }
        }

        Append(","u8);
        return true;
    }

    private void Format<T>(T value, scoped ReadOnlySpan<char> format)
        where T : struct, IUtf8SpanFormattable
    {
        int size = 48;
        int written;
        while (true)
        {
            Span<byte> space = Reserve(size);
            if (value.TryFormat(space, out written, format, CultureInfo.InvariantCulture))
            {
                break;
            }

            size *= 4;
        }

        _length += written;
    }
}
