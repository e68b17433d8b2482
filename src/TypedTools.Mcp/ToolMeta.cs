using System.Text.Json.Nodes;

namespace TypedTools.Mcp;

/// <summary>What our server adds to a tool's <c>_meta</c>, and our client reads from it.</summary>
internal static class ToolMeta
{
    // Only the client knows where a run begins, so only it can count.
    private const string MaxCallsKey = "typedtools/maxCalls";

    public static JsonObject? Write(Tool tool) =>
        tool.MaxCalls is { } limit ? new JsonObject { [MaxCallsKey] = limit } : null;

    public static Tool Apply(JsonObject? meta, Tool tool)
    {
        if (meta?[MaxCallsKey] is not JsonValue value || !value.TryGetValue(out int limit))
        {
            return tool;
        }

        return limit > 0 ? tool.WithMaxCalls(limit) : tool;
    }
}
