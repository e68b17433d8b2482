using System.Text.Json.Nodes;

namespace TypedTools;

/// <summary>A parsed schema, and the ways from one of its nodes to others that describe the same value.</summary>
internal sealed class SchemaDocument(JsonNode root)
{
    private static readonly string[] Combiners = ["allOf", "anyOf", "oneOf"];

    public JsonNode Root => root;

    /// <summary>Follows a JSON Pointer into the same schema.</summary>
    public JsonNode? Resolve(string reference)
    {
        string[] segments = Uri.UnescapeDataString(reference).Split('/');
        JsonNode? node = segments[0] == "#" ? root : null;
        foreach (string segment in segments.Skip(1))
        {
            string key = JsonPointer.UnescapeStep(segment);
            node = node switch
            {
                JsonObject members => members[key],
                JsonArray items when int.TryParse(key, out int index) => items.ElementAtOrDefault(index),
                _ => null,
            };
        }

        return node;
    }

    public JsonNode? FindDefault(JsonNode? node) =>
        PartsOf(node).Select(part => part["default"]).FirstOrDefault(fallback => fallback is not null);

    /// <summary>The names of the properties that a node, or any of its parts, declares.</summary>
    public IEnumerable<string> ListNames(JsonNode? node) => PartsOf(node)
        .Select(part => part["properties"])
        .OfType<JsonObject>()
        .SelectMany(properties => properties.Select(property => property.Key));

    /// <summary>The node, and all that it refers to or combines, nearest first.</summary>
    private IEnumerable<JsonObject> PartsOf(JsonNode? node)
    {
        HashSet<JsonObject> seen = [];
        Queue<JsonNode?> waiting = new([node]);
        while (waiting.TryDequeue(out JsonNode? next))
        {
            if (next is not JsonObject part || !seen.Add(part))
            {
                continue;
            }

            yield return part;
            if (part["$ref"] is { } reference)
            {
                waiting.Enqueue(Resolve(reference.ToString()));
            }

            foreach (JsonNode? inner in Combiners.SelectMany(keyword => part[keyword] as JsonArray ?? []))
            {
                waiting.Enqueue(inner);
            }
        }
    }
}
