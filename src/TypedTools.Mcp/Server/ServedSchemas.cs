using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.Mcp;

/// <summary>Clients want an object at the root of both schemas.</summary>
internal static class ServedSchemas
{
    public const string ResultProperty = "result";

    public static JsonElement Input(Tool tool)
    {
        JsonElement schema = JsonBytes.Parse(tool.Schema);
        if (IsForObject(schema))
        {
            return schema;
        }

        if (schema.TryGetProperty("type", out _))
        {
            throw new ArgumentException(
                $"The schema of the tool '{tool.Name}' must have the type \"object\".",
                nameof(tool));
        }

        // Arguments are always an object, so saying so changes nothing.
        JsonObject typed = JsonObject.Create(schema)!;
        typed.Insert(0, "type", "object");
        return ToElement(typed);
    }

    public static bool IsForObject(JsonElement schema) =>
        schema.TryGetProperty("type", out JsonElement type)
        && type.ValueKind == JsonValueKind.String
        && type.ValueEquals("object");

    /// <summary>Returns the schema of an object that holds the value as its one property.</summary>
    public static JsonElement Wrap(JsonElement schema)
    {
        JsonObject value = JsonObject.Create(schema)!;
        var wrapper = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject { [ResultProperty] = value },
            ["required"] = new JsonArray(JsonValue.Create(ResultProperty)),
        };
        MoveReferences(value);
        foreach (string keyword in (ReadOnlySpan<string>)["$schema", "$defs"])
        {
            if (value.TryGetPropertyValue(keyword, out JsonNode? atRoot))
            {
                value.Remove(keyword);
                wrapper[keyword] = atRoot;
            }
        }

        return ToElement(wrapper);
    }

    private static void MoveReferences(JsonNode? node)
    {
        if (node is JsonObject schema)
        {
            MoveOwnReference(schema);
            foreach ((_, JsonNode? child) in schema)
            {
                MoveReferences(child);
            }
        }
        else if (node is JsonArray items)
        {
            foreach (JsonNode? item in items)
            {
                MoveReferences(item);
            }
        }
    }

    private static void MoveOwnReference(JsonObject schema)
    {
        if (schema["$ref"] is not JsonValue reference || !reference.TryGetValue(out string? target))
        {
            return;
        }

        bool isLocal = target is "#" or ['#', '/', ..];
        bool staysAtRoot = target.StartsWith("#/$defs/", StringComparison.Ordinal);
        if (isLocal && !staysAtRoot)
        {
            string pointer = target[1..];
            schema["$ref"] = $"#/properties/{ResultProperty}{pointer}";
        }
    }

    private static JsonElement ToElement(JsonNode node) =>
        JsonBytes.Parse(JsonBytes.Write(writer => node.WriteTo(writer)));
}
