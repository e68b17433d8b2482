using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.Mcp;

/// <summary>A <see cref="JsonObject"/> whose JSON repeats a key throws when any member is looked up.</summary>
internal static class RepeatedKeys
{
    /// <summary>Returns an object that can be read. As in the SDK's types, a key's last value counts.</summary>
    public static JsonObject KeepLast(JsonObject received)
    {
        try
        {
            // Counting reads the keys and no value, so one bad value does not cost the rest.
            _ = received.Count;
            return received;
        }
        catch (ArgumentException)
        {
            return KeepLast(received.Deserialize(McpJson.TypeOf<JsonElement>()));
        }
    }

    public static JsonObject KeepLast(JsonElement received)
    {
        JsonObject members = [];
        foreach (JsonProperty member in received.EnumerateObject())
        {
            members[member.Name] = JsonNode.Parse(JsonBytes.Of(member.Value));
        }

        return members;
    }
}
