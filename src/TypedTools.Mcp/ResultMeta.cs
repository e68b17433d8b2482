using System.Text.Json;
using System.Text.Json.Nodes;

namespace TypedTools.Mcp;

/// <summary>What our server adds to a result's <c>_meta</c>, and our client reads from it.</summary>
internal static class ResultMeta
{
    // A summary may be there to keep the whole result from the model.
    private const string SummarizedKey = "typedtools/summarized";

    public static JsonObject? Write(ToolResult result) =>
        result.Summary is null || result.Json.IsEmpty ? null : new JsonObject { [SummarizedKey] = true };

    public static bool IsSummarized(JsonObject? meta) =>
        meta is not null && RepeatedKeys.KeepLast(meta)[SummarizedKey]?.GetValueKind() == JsonValueKind.True;
}
