using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Applies <see cref="ModelSettings.ExtraBody"/> as a JSON merge patch, except that its <c>tools</c> join ours.
/// </summary>
internal static class ExtraBody
{
    public static RequestBody Merge(RequestBody written, string extra, string provider)
    {
        byte[] patch = Encoding.UTF8.GetBytes(extra);
        if (!JsonSyntax.IsObject(patch))
        {
            throw Failures.Configuration(provider, "ModelSettings.ExtraBody must be one JSON object.");
        }

        using JsonDocument ours = RawJson.Parse(written.Skeleton);
        using JsonDocument theirs = RawJson.Parse(patch);
        var merged = new RequestBody();
        MergeObjects(merged, written, ours.RootElement, theirs.RootElement);
        merged.Json.Flush();
        return merged;
    }

    private static void MergeObjects(RequestBody merged, RequestBody written, JsonElement ours, JsonElement theirs)
    {
        Utf8JsonWriter json = merged.Json;
        json.WriteStartObject();
        foreach (JsonProperty property in ours.EnumerateObject())
        {
            if (!theirs.TryGetProperty(property.Name, out _))
            {
                json.WritePropertyName(property.Name);
                merged.WriteFrom(written, property.Value.Raw());
            }
        }

        foreach (JsonProperty property in theirs.EnumerateObject())
        {
            // Null removes a property.
            if (!property.Value.Exists())
            {
                continue;
            }

            json.WritePropertyName(property.Name);
            ours.TryGetProperty(property.Name, out JsonElement existing);
            if (existing.IsObject() && property.Value.IsObject())
            {
                MergeObjects(merged, written, existing, property.Value);
            }
            else if (property.Name == "tools" && existing.IsArray() && property.Value.IsArray())
            {
                json.WriteStartArray();
                WriteItems(json, existing);
                WriteItems(json, property.Value);
                json.WriteEndArray();
            }
            else
            {
                json.WriteRawValue(property.Value.Raw(), skipInputValidation: true);
            }
        }

        json.WriteEndObject();
    }

    private static void WriteItems(Utf8JsonWriter json, JsonElement array)
    {
        foreach (JsonElement item in array.Items())
        {
            json.WriteRawValue(item.Raw(), skipInputValidation: true);
        }
    }
}
