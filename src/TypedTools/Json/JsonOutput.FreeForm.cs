using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.CompilerServices;

public ref partial struct JsonOutput
{
    /// <summary>Writes an element. An undefined one is null.</summary>
    public void WriteElement(JsonElement value)
    {
        bool isUndefined = value.ValueKind == JsonValueKind.Undefined;
        Copy(isUndefined ? "null"u8 : JsonMarshal.GetRawUtf8Value(value));
    }

    /// <summary>Writes a node, or null.</summary>
    public void WriteNode(JsonNode? value)
    {
        switch (value)
        {
            case null:
                WriteNull();
                break;
            case JsonObject members:
                WriteDictionary(
                    members,
                    writeKey: static (ref output, name) => output.WriteString(name),
                    writeValue: static (ref output, node) => output.WriteNode(node));
                break;
            case JsonArray items:
                WriteArray(items, static (ref output, node) => output.WriteNode(node));
                break;
            case JsonValue single when single.TryGetValue(out JsonElement element):
                WriteElement(element);
                break;
            case JsonValue single when single.TryGetValue(out double number):
                WriteFloat(number);
                break;
            case JsonValue single when single.TryGetValue(out float number):
                WriteFloat(number);
                break;
            default:
                WriteThrough(value, static (writer, node) => node.WriteTo(writer));
                break;
        }
    }

    /// <summary>
    /// Writes an argument of type <see cref="object"/>: the element that was read, or the default that stood in for it.
    /// </summary>
    public void WriteUntyped(object? value)
    {
        switch (value)
        {
            case JsonElement element:
                WriteElement(element);
                break;
            case bool flag:
                WriteBoolean(flag);
                break;
            case int or long or decimal:
                WriteNumber(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
                break;
            case double number:
                WriteFloat(number);
                break;
            default:
                WriteString(value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    /// <summary>Writes a value with the user's converter.</summary>
    public void WriteConverted<T>(ConverterShape<T> shape, T value)
    {
        if (value is null && !shape.Converter.HandleNull)
        {
            WriteNull();
        }
        else
        {
            WriteThrough(
                (shape, value),
                static (writer, state) => state.shape.Converter.Write(writer, state.value, state.shape.Options));
        }
    }

    /// <summary>Fails on an object whose type is not among the cases of its polymorphic base.</summary>
    public static void RefuseCase(object value) =>
        throw new UnwritableValueException($"no [JsonDerivedType] names its type, {value.GetType().Name}");

    private void WriteThrough<T>(T value, Action<Utf8JsonWriter, T> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        try
        {
            using var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { MaxDepth = JsonInput.MaxDepth });
            write(writer, value);
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidOperationException or JsonException)
        {
            // This is how the platform's writer refuses NaN and cycles.
            throw new UnwritableValueException("its converter could not write it", failure);
        }

        Copy(buffer.WrittenSpan);
    }

    /// <summary>Copies JSON token by token, to drop its white space and needless escapes.</summary>
    private void Copy(scoped ReadOnlySpan<byte> json)
    {
        var options = new JsonReaderOptions
        {
            MaxDepth = JsonSyntax.MaxDepth,
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
        };
        var reader = new Utf8JsonReader(json, options);
        while (reader.Read())
        {
            int start = _length;
            switch (reader.TokenType)
            {
                case JsonTokenType.StartObject or JsonTokenType.StartArray:
                    Open((char)reader.ValueSpan[0]);
                    break;
                case JsonTokenType.EndObject or JsonTokenType.EndArray:
                    Close((char)reader.ValueSpan[0]);
                    break;
                case JsonTokenType.PropertyName:
                    WriteString(reader.GetString());
                    TurnIntoName(start);
                    break;
                case JsonTokenType.String:
                    WriteString(reader.GetString());
                    break;
                default:
                    Append(reader.ValueSpan);
                    Append(","u8);
                    break;
            }
        }
    }
}
