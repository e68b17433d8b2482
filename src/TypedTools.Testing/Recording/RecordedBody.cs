using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace TypedTools.Testing;

/// <summary>A body in the form that diffs best: <c>json</c> as a value, text as <c>lines</c>, and anything else as <c>base64</c>.</summary>
internal sealed record RecordedBody(string Form, JsonElement Value)
{
    private const string Json = "json";
    private const string Lines = "lines";
    private const string Base64 = "base64";

    /// <summary>Reads content, or returns null if there is none.</summary>
    public static async Task<RecordedBody?> ReadAsync(HttpContent? content, Scrubber scrubber, bool isRequest, CancellationToken cancellationToken)
    {
        byte[] bytes = content is null ? [] : await content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
        if (bytes.Length == 0)
        {
            return null;
        }

        if (!Utf8.IsValid(bytes))
        {
            // Latin-1 maps each byte to one character and back, so keys are removed and the rest is untouched.
            return new(Base64, JsonText.Build(writer => writer.WriteBase64StringValue(Encoding.Latin1.GetBytes(scrubber.Clean(Encoding.Latin1.GetString(bytes))))));
        }

        string text = Encoding.UTF8.GetString(bytes);
        return TryJson(text, scrubber, isRequest) is { } json ? new(Json, json) : new(Lines, JsonText.Build(writer =>
        {
            writer.WriteStartArray();
            Array.ForEach(scrubber.Clean(text).Split('\n'), writer.WriteStringValue);
            writer.WriteEndArray();
        }));
    }

    public static RecordedBody? Load(JsonElement owner) =>
        owner.EnumerateObject().Where(property => property.Name is Json or Lines or Base64).Select(property => new RecordedBody(property.Name, property.Value)).FirstOrDefault();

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

    private static JsonElement? TryJson(string text, Scrubber scrubber, bool isRequest)
    {
        try
        {
            // Rewriting first removes the escapes that would hide a value from the scrubber.
            JsonElement value = JsonText.Parse(Encoding.UTF8.GetBytes(text));
            byte[] plain = JsonText.Write(isRequest ? writer => StableRequest.Write(writer, value) : value.WriteTo);
            return JsonText.Parse(Encoding.UTF8.GetBytes(scrubber.Clean(Encoding.UTF8.GetString(plain))));
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
