using System.Text.Json.Serialization.Metadata;
using ModelContextProtocol;

namespace TypedTools.Mcp;

/// <summary>The SDK's generated JSON contracts.</summary>
internal static class McpJson
{
    public static JsonTypeInfo<T> TypeOf<T>() =>
        (JsonTypeInfo<T>)McpJsonUtilities.DefaultOptions.GetTypeInfo(typeof(T));
}
