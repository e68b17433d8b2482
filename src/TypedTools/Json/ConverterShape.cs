using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TypedTools.CompilerServices;

/// <summary>For generated code: a converter that the user named with <see cref="JsonConverterAttribute"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ConverterShape<T>
{
    /// <summary>Takes a converter, or a factory of one.</summary>
    public ConverterShape(JsonConverter converter)
    {
        JsonConverter? made = converter;
        if (converter is JsonConverterFactory factory)
        {
            made = factory.CreateConverter(typeof(T), Options);
        }

        if (made is not JsonConverter<T> fitting)
        {
            throw new InvalidOperationException(
                $"'{converter}' does not convert '{typeof(T)}'. Name another in [JsonConverter].");
        }

        Converter = fitting;
    }

    internal JsonSerializerOptions Options { get; } = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    internal JsonConverter<T> Converter { get; }
}
