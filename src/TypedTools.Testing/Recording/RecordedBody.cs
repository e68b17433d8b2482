using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace TypedTools.Testing;

/// <summary>
/// A body in the form that diffs best: <c>json</c> as a value, text as <c>lines</c>,
/// and anything else as <c>base64</c>.
/// </summary>
internal sealed record RecordedBody(string Form, JsonElement Value)
{
    private const string Json = "json";
    private const string Lines = "lines";
    private const string Base64 = "base64";

    /// <summary>Reads content, or returns null if there is none.</summary>
    public static async Task<RecordedBody?> ReadAsync(
        HttpContent? content,
        Scrubber scrubber,
        bool isRequest,
        CancellationToken cancellationToken)
    {
        if (content is null)
        {
            return null;
        }

        byte[] bytes = await content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
        if (bytes.Length == 0)
        {
            return null;
        }

        if (!Utf8.IsValid(bytes))
        {
            return AsBase64(bytes, scrubber);
        }

        string text = Encoding.UTF8.GetString(bytes);
        return TryAsJson(text, scrubber, isRequest) ?? AsLines(text, scrubber);
    }

    public static RecordedBody? Load(JsonElement owner) => owner.EnumerateObject()
        .Where(property => property.Name is Json or Lines or Base64)
        .Select(property => new RecordedBody(property.Name, property.Value))
        .FirstOrDefault();

    public void Save(Utf8JsonWriter writer)
    {
        writer.WritePropertyName(Form);
        Value.WriteTo(writer);
    }

    public byte[] ToBytes() => Form switch
    {
        Json => JsonText.Write(Value.WriteTo),
        Lines => Encoding.UTF8.GetBytes(string.Join('\n', Value.EnumerateArray().Select(line => line.GetString()))),
        _ => Value.GetBytesFromBase64(),
    };

    private static RecordedBody AsBase64(byte[] bytes, Scrubber scrubber)
    {
        // Latin-1 maps each byte to one character and back, so keys are removed and the rest is untouched.
        string cleaned = scrubber.Clean(Encoding.Latin1.GetString(bytes));
        JsonElement value = JsonText.Build(writer => writer.WriteBase64StringValue(Encoding.Latin1.GetBytes(cleaned)));
        return new RecordedBody(Base64, value);
    }

    private static RecordedBody AsLines(string text, Scrubber scrubber)
    {
        string[] lines = scrubber.Clean(text).Split('\n');
        JsonElement value = JsonText.Build(writer =>
        {
            writer.WriteStartArray();
            Array.ForEach(lines, writer.WriteStringValue);
            writer.WriteEndArray();
        });
        return new RecordedBody(Lines, value);
    }

    private static RecordedBody? TryAsJson(string text, Scrubber scrubber, bool isRequest)
    {
        try
        {
            // Rewriting first removes the escapes that would hide a value from the scrubber.
            JsonElement value = JsonText.Parse(Encoding.UTF8.GetBytes(text));
            byte[] plain = isRequest
                ? JsonText.Write(writer => StableRequest.Write(writer, value))
                : JsonText.Write(value.WriteTo);
            string cleaned = scrubber.Clean(Encoding.UTF8.GetString(plain));
            return new RecordedBody(Json, JsonText.Parse(Encoding.UTF8.GetBytes(cleaned)));
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
