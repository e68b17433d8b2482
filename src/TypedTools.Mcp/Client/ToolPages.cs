using System.Text.Json;
using System.Text.Json.Nodes;
using ModelContextProtocol;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace TypedTools.Mcp;

/// <summary>
/// Collects the entries of a server's list as they were sent. The SDK's own paging fails on one bad entry,
/// and empties its cache of tools first, which would strip the headers from a call that is being sent.
/// </summary>
internal static class ToolPages
{
    public static async Task<List<JsonNode?>> ReadAllAsync(McpClient client, CancellationToken cancellationToken)
    {
        List<JsonNode?> entries = [];
        if (client.ServerCapabilities.Tools is null)
        {
            return entries;
        }

        HashSet<string> seenCursors = [];
        string? cursor = null;
        while (true)
        {
            JsonObject page = await ReadPageAsync(client, cursor, cancellationToken).ConfigureAwait(false);
            if (OptionalMember(page, "tools", JsonValueKind.Array) is JsonArray tools)
            {
                entries.AddRange(tools);
            }

            cursor = (string?)OptionalMember(page, "nextCursor", JsonValueKind.String);
            if (string.IsNullOrEmpty(cursor))
            {
                return entries;
            }

            bool isNewCursor = seenCursors.Add(cursor);
            if (!isNewCursor)
            {
                throw new McpException("The server's tool list never ends: it gave the same cursor twice.");
            }
        }
    }

    private static async Task<JsonObject> ReadPageAsync(
        McpClient client,
        string? cursor,
        CancellationToken cancellationToken)
    {
        JsonObject parameters = cursor is null ? [] : new JsonObject { ["cursor"] = cursor };
        var request = new JsonRpcRequest { Method = RequestMethods.ToolsList, Params = parameters };
        JsonRpcResponse response = await client.SendRequestAsync(request, cancellationToken).ConfigureAwait(false);
        if (response.Result is not JsonObject page)
        {
            throw new McpException("The server's answer is not a list of tools: it is no object.");
        }

        return page;
    }

    private static JsonNode? OptionalMember(JsonObject page, string name, JsonValueKind kind)
    {
        JsonNode? value = page[name];
        if (value is not null && value.GetValueKind() != kind)
        {
            throw new McpException($"The server's answer is not a list of tools: '{name}' has the wrong type.");
        }

        return value;
    }
}
