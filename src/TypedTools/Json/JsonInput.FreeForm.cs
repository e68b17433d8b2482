using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.CompilerServices;

public ref partial struct JsonInput
{
    private const int MaxReasonLength = 200;

    private static JsonDocumentOptions FreeForm => new() { MaxDepth = MaxDepth, AllowDuplicateProperties = false };

    /// <summary>Reads any value.</summary>
    public JsonElement ReadElement() =>
        ReadFreeForm("any JSON value", static json => JsonElement.Parse(json, FreeForm));

    /// <summary>Reads a <see cref="JsonNode"/>, or one of its three kinds.</summary>
    public T ReadNode<T>()
        where T : JsonNode
    {
        if (!TryReachNode<T>(out string expected))
        {
            return Refuse<T>(_position, expected);
        }

        return (T)ReadFreeForm(expected, static json => JsonNode.Parse(json, documentOptions: FreeForm))!;
    }

    /// <summary>Reads a value with the user's converter.</summary>
    public T ReadConverted<T>(ConverterShape<T> shape)
    {
        const string Expected = "a value that fits the schema";
        int start = MoveToValue();
        ReadOnlySpan<byte> json = TakeValue();
        if (json.IsEmpty)
        {
            return Refuse<T>(start, Expected);
        }

        try
        {
            Utf8JsonReader reader = Open(json);
            if (reader.TokenType != JsonTokenType.Null || shape.Converter.HandleNull)
            {
                T? value = shape.Converter.Read(ref reader, typeof(T), shape.Options);
                if (value is not null)
                {
                    return value;
                }
            }
        }
        catch (Exception failure) when (failure is JsonException or FormatException)
        {
            string reason = InputErrors.Shorten(failure.Message, MaxReasonLength);
            return Refuse<T>(start, $"{Expected} ({reason})");
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Converters refuse input with whatever their parsing throws, which is not worded for the sender.
        }

        return Refuse<T>(start, Expected);
    }

    // A document unescapes on demand, which would throw inside the tool.
    private static void ThrowIfBadlyEscaped(ReadOnlySpan<byte> json)
    {
        Utf8JsonReader reader = Open(json);
        do
        {
            if (reader.ValueIsEscaped)
            {
                _ = reader.GetString();
            }
        }
        while (reader.Read());
    }

    private bool TryReachNode<T>(out string expected)
    {
        if (typeof(T) == typeof(JsonObject))
        {
            expected = "an object";
            return TryReach('{');
        }

        if (typeof(T) == typeof(JsonArray))
        {
            expected = "an array";
            return TryReach('[');
        }

        if (typeof(T) == typeof(JsonValue))
        {
            expected = "a string, a number or a boolean";
            return !StartsContainerOrNull(Peek());
        }

        expected = "any JSON value but null";
        return Peek() != 'n';
    }

    private T ReadFreeForm<T>(string expected, Func<ReadOnlySpan<byte>, T> parse)
    {
        int start = MoveToValue();
        ReadOnlySpan<byte> json = TakeValue();
        if (json.IsEmpty)
        {
            return Refuse<T>(start, expected);
        }

        try
        {
            ThrowIfBadlyEscaped(json);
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
