using System.Runtime.InteropServices;
using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>A place in a request's body. A value of the wrong type is refused with its path, and null counts as absent.</summary>
internal readonly struct BodyValue(JsonElement json, string path = "$")
{
    public JsonElement Json => json;

    public BodyValue this[string name] =>
        new(Holds(json.ValueKind == JsonValueKind.Object, "an object") && json.TryGetProperty(name, out JsonElement value) ? value : default, $"{path}.{name}");

    public string? Text() => Holds(json.ValueKind == JsonValueKind.String, "a string") ? Decode() : null;

    public bool? Flag() => Holds(json.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false") ? json.GetBoolean() : null;

    public BodyValue[] Items()
    {
        string array = path;
        return Holds(json.ValueKind == JsonValueKind.Array, "an array") ? [.. json.EnumerateArray().Select((item, index) => new BodyValue(item, $"{array}[{index}]"))] : [];
    }

    /// <summary>Refuses any other field, so that a client learns that what it sent would have had no effect.</summary>
    public BodyValue Only(params string[] names)
    {
        string? unknown = Holds(json.ValueKind == JsonValueKind.Object, "an object") ? json.EnumerateObject().Select(field => field.Name).Except(names).FirstOrDefault() : null;
        return unknown is null ? this : throw RefusalException.BadRequest($"{path}.{unknown} is not a field. The fields there are {string.Join(", ", names)}.");
    }

    /// <summary>Reads what a tool returned in the client.</summary>
    public ToolResult Result() => json.ValueKind is JsonValueKind.Undefined or JsonValueKind.String
        ? ToolResult.FromText(Text() ?? "")
        : ToolResult.FromJson(JsonMarshal.GetRawUtf8Value(json));

    private bool Holds(bool fits, string expected) =>
        json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null) && (fits ? true : throw RefusalException.BadRequest($"{path} must be {expected}."));

    private string? Decode()
    {
        try
        {
            return json.GetString();
        }
        catch (InvalidOperationException)
        {
            throw RefusalException.BadRequest($"{path} holds text that is not valid Unicode.");
        }
    }
}
