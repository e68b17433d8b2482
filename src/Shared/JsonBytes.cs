using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TypedTools;

/// <summary>Moves JSON between the core's bytes and other libraries' elements.</summary>
internal static class JsonBytes
{
    // As deep as the core lets a schema or a result be.
    private const int MaxDepth = 256;

    // The libraries on the other side stop at 64 levels, their own envelopes included.
    private const int MaxArgumentDepth = 56;

    public static JsonElement Parse(ReadOnlyMemory<byte> json) =>
        JsonElement.Parse(json.Span, new JsonDocumentOptions { MaxDepth = MaxDepth });

    public static ReadOnlySpan<byte> Of(JsonElement element) => JsonMarshal.GetRawUtf8Value(element);

    /// <summary>Writes compact JSON in which text beyond ASCII stays readable.</summary>
    public static ReadOnlyMemory<byte> Write(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            write(writer);
        }

        return buffer.WrittenMemory;
    }

    /// <summary>
    /// Splits arguments by name. A repeated key is refused, because a dictionary would silently keep the last.
    /// </summary>
    /// <exception cref="JsonException">They are not one object with distinct keys.</exception>
    public static Dictionary<string, JsonElement> SplitArguments(ReadOnlyMemory<byte> arguments)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowDuplicateProperties = false, MaxDepth = MaxArgumentDepth };
            return JsonElement.Parse(arguments.Span, options)
                .EnumerateObject()
                .ToDictionary(property => property.Name, property => property.Value);
        }
        catch (InvalidOperationException failure)
        {
            throw new JsonException(failure.Message, failure);
        }
    }

    /// <summary>Splits the arguments of a call that is about to run, and tells the model if it cannot.</summary>
    public static Dictionary<string, JsonElement> SplitArgumentsOrRefuse(ReadOnlyMemory<byte> arguments)
    {
        try
        {
            return SplitArguments(arguments);
        }
        catch (JsonException failure)
        {
            throw new ToolException($"The arguments are not valid: {failure.Message}", failure);
        }
    }
}
