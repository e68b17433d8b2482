using System.Text.Json;
using System.Text.Json.Nodes;
using ModelContextProtocol.Protocol;
using ProtocolTool = ModelContextProtocol.Protocol.Tool;

namespace TypedTools.Mcp;

/// <summary>
/// Reads one entry of a server's list. The SDK's reader would refuse the whole page for one fault.
/// Here an optional member of the wrong kind counts as absent.
/// </summary>
internal static class ToolEntryReader
{
    /// <summary>Returns the entry's name, or an empty string if it has none.</summary>
    public static string NameOf(JsonNode? entry)
    {
        if (entry is not JsonObject members)
        {
            return "";
        }

        try
        {
            string? name = (string?)RepeatedKeys.KeepLast(members)["name"];
            return string.IsNullOrWhiteSpace(name) ? "" : name;
        }
        catch (Exception fault) when (fault is InvalidOperationException or JsonException)
        {
            // The name is no text, or is not valid Unicode.
            return "";
        }
    }

    /// <exception cref="FormatException">The entry does not say how the tool is called.</exception>
    public static ProtocolTool Read(JsonNode? listed)
    {
        string name = NameOf(listed);
        if (name.Length == 0)
        {
            throw new FormatException("It has no name that can be read.");
        }

        JsonElement entry = listed.Deserialize(McpJson.TypeOf<JsonElement>());
        return new ProtocolTool
        {
            Name = name,
            Title = TextOf(entry, "title"),
            Description = TextOf(entry, "description"),
            InputSchema = ReadInputSchema(MemberOf(entry, "inputSchema")),
            OutputSchema = ObjectOf(entry, "outputSchema"),
            Annotations = ObjectOf(entry, "annotations") is { } annotations ? ReadAnnotations(annotations) : null,
            Meta = ObjectOf(entry, "_meta") is { } meta ? RepeatedKeys.KeepLast(meta) : null,
        };
    }

    private static JsonElement ReadInputSchema(JsonElement schema)
    {
        if (TextOf(schema, "type") == "object")
        {
            return schema;
        }

        if (schema.ValueKind == JsonValueKind.Object && AllowsObjects(MemberOf(schema, "type")))
        {
            return ObjectSchemaWith(schema.EnumerateObject().Where(keyword => !keyword.NameEquals("type")));
        }

        if (IsBlank(schema))
        {
            return ObjectSchemaWith([]);
        }

        throw new FormatException("Its inputSchema does not describe an object, which arguments always are.");
    }

    private static bool AllowsObjects(JsonElement type) => type.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => true,
        JsonValueKind.String => string.Equals(type.GetString(), "object", StringComparison.OrdinalIgnoreCase),
        JsonValueKind.Array => type.EnumerateArray().Any(AllowsObjects),
        _ => false,
    };

    private static bool IsBlank(JsonElement schema) => schema.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null or JsonValueKind.True => true,

        // PHP and Lua write an empty object this way.
        JsonValueKind.Array => schema.GetArrayLength() == 0,
        _ => false,
    };

    private static JsonElement ObjectSchemaWith(IEnumerable<JsonProperty> keywords)
    {
        ReadOnlyMemory<byte> schema = JsonBytes.Write(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("type", "object");
            foreach (JsonProperty keyword in keywords)
            {
                keyword.WriteTo(writer);
            }

            writer.WriteEndObject();
        });
        return JsonBytes.Parse(schema);
    }

    private static ToolAnnotations ReadAnnotations(JsonElement annotations) => new()
    {
        ReadOnlyHint = FlagOf(annotations, "readOnlyHint"),
        DestructiveHint = FlagOf(annotations, "destructiveHint"),
        IdempotentHint = FlagOf(annotations, "idempotentHint"),
    };

    private static JsonElement MemberOf(JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out JsonElement value) ? value : default;

    private static JsonElement? ObjectOf(JsonElement owner, string name) =>
        MemberOf(owner, name) is { ValueKind: JsonValueKind.Object } value ? value : null;

    private static string? TextOf(JsonElement owner, string name) =>
        MemberOf(owner, name) is { ValueKind: JsonValueKind.String } value ? value.GetString() : null;

    private static bool? FlagOf(JsonElement owner, string name) => MemberOf(owner, name).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => null,
    };
}
