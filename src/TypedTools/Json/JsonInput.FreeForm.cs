using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    private static JsonDocumentOptions FreeForm => new() { MaxDepth = MaxDepth, AllowDuplicateProperties = false };

    /// <summary>Reads any value.</summary>
    public JsonElement ReadElement() => ReadFreeForm("any JSON value", static json => JsonElement.Parse(json, FreeForm));

    /// <summary>Reads a <see cref="JsonNode"/>, or one of its three kinds.</summary>
    public T ReadNode<T>()
        where T : JsonNode
    {
        (bool fits, string expected) =
            typeof(T) == typeof(JsonObject) ? (Reach('{'), "an object")
            : typeof(T) == typeof(JsonArray) ? (Reach('['), "an array")
            : typeof(T) == typeof(JsonValue) ? (Peek() is not ((byte)'{' or (byte)'[' or (byte)'n'), "a string, a number or a boolean")
            : (Peek() != 'n', "any JSON value but null");
        return fits ? (T)ReadFreeForm(expected, static json => JsonNode.Parse(json, documentOptions: FreeForm))! : Refuse<T>(_position, expected);
    }

    /// <summary>Reads a value with the user's converter.</summary>
    public T ReadConverted<T>(ConverterShape<T> shape)
    {
        int start = ValueStart();
        string reason = "";
        if (TakeValue() is { IsEmpty: false } json)
        {
            try
            {
                Utf8JsonReader reader = Open(json);
                if ((reader.TokenType != JsonTokenType.Null || shape.Converter.HandleNull) && shape.Converter.Read(ref reader, typeof(T), shape.Options) is { } value)
                {
                    return value;
                }
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                // Converters refuse input with whatever their parsing throws, but only these are worded for the sender.
                reason = failure is JsonException or FormatException ? $" ({InputErrors.Shorten(failure.Message, 200)})" : "";
            }
        }

        return Refuse<T>(start, $"a value that fits the schema{reason}");
    }

    private T ReadFreeForm<T>(string expected, Func<ReadOnlySpan<byte>, T> parse)
    {
        int start = ValueStart();
        if (TakeValue() is not { IsEmpty: false } json)
        {
            return Refuse<T>(start, expected);
        }

        try
        {
            // A document unescapes on demand, which would throw inside the tool.
            Utf8JsonReader reader = Open(json);
            do
            {
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
            }
            while (reader.Read());

            T value = parse(json);
            LeaveString();
            return value;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return Refuse<T>(start, "JSON without repeated keys or unpaired surrogates");
        }
    }
}
