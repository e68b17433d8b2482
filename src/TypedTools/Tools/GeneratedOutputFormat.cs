using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: the format of a <c>[StructuredOutput]</c> type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GeneratedOutputFormat<T>(
    string name,
    string description,
    ReadOnlySpan<byte> schema,
    ValueReader<T> read) : OutputFormat<T>(name, description, schema.ToArray())
{
    // Code from the 1.0 generator brings no writer.
    private readonly ValueWriter<T>? _write;

    /// <summary>Makes a format that can also write a value back, in the schema's spelling.</summary>
    public GeneratedOutputFormat(
        string name,
        string description,
        ReadOnlySpan<byte> schema,
        ValueReader<T> read,
        ValueWriter<T> write)
        : this(name, description, schema, read)
    {
        _write = write;
    }

    /// <inheritdoc/>
    public override bool TryRead(
        ReadOnlyMemory<byte> json,
        [MaybeNullWhen(false)] out T value,
        [NotNullWhen(false)] out string? error)
    {
        var input = new JsonInput(json.Span);
        try
        {
            value = read(ref input);
            if (input.End())
            {
                error = null;
                return true;
            }
        }
        catch (Exception failure) when (MethodBinding.IsRefusal(failure))
        {
            input.ReportRejected(failure);
        }

        value = default;
        error = input.Describe("answer");
        return false;
    }

    internal override ReadOnlyMemory<byte>? Write(T value)
    {
        if (_write is null)
        {
            return null;
        }

        var output = new JsonOutput([]);
        _write(ref output, value);
        return output.ToArray();
    }
}
