using System.Runtime.InteropServices;
using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>
/// A place in a request's body. A value of the wrong type is refused with its path, and null counts as absent.
/// </summary>
internal readonly struct BodyValue(JsonElement json, string path = "$")
{
    public JsonElement Json => json;

    private bool IsAbsent => json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public BodyValue this[string name] => new(Field(name), $"{path}.{name}");

    public string? Text()
    {
        if (IsAbsent)
        {
            return null;
        }

        Require(json.ValueKind == JsonValueKind.String, "a string");
        return Decode();
    }

    public bool? Flag()
    {
        if (IsAbsent)
        {
            return null;
        }

        Require(json.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false");
        return json.GetBoolean();
    }

    public BodyValue[] Items()
    {
        if (IsAbsent)
        {
            return [];
        }

        Require(json.ValueKind == JsonValueKind.Array, "an array");
        string arrayPath = path;
        return [.. json.EnumerateArray().Select((item, index) => new BodyValue(item, $"{arrayPath}[{index}]"))];
    }

    /// <summary>Refuses any other field, so that a client learns that what it sent would have had no effect.</summary>
    public void AllowOnly(params string[] names)
    {
        if (IsAbsent)
        {
            return;
        }

        Require(json.ValueKind == JsonValueKind.Object, "an object");
        string? unknown = json.EnumerateObject()
            .Select(field => field.Name)
            .Except(names)
            .FirstOrDefault();
        if (unknown is not null)
        {
            string allowed = string.Join(", ", names);
            throw RefusalException.BadRequest($"{path}.{unknown} is not a field. The fields there are {allowed}.");
        }
    }

    /// <summary>Reads what a tool returned in the client.</summary>
    public ToolResult Result() => json.ValueKind is JsonValueKind.Undefined or JsonValueKind.String
        ? ToolResult.FromText(Text() ?? "")
        : ToolResult.FromJson(JsonMarshal.GetRawUtf8Value(json));

    private JsonElement Field(string name)
    {
        if (IsAbsent)
        {
            return default;
        }

        Require(json.ValueKind == JsonValueKind.Object, "an object");
        return json.TryGetProperty(name, out JsonElement value) ? value : default;
    }

    private void Require(bool fits, string expected)
    {
        if (!fits)
        {
            throw RefusalException.BadRequest($"{path} must be {expected}.");
        }
    }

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
