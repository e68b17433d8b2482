using System.Text.Json;
using System.Text.Json.Nodes;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>Gives a request's arguments as the one JSON object that a tool takes.</summary>
internal static class RequestArguments
{
    public static ReadOnlyMemory<byte> Read(RequestContext<CallToolRequestParams> request) => JsonBytes.Write(writer =>
    {
        // The SDK's dictionary keeps only the last of a repeated key, and the binder must see both.
        if (request.JsonRpcRequest.Params?["arguments"] is JsonObject sent && RepeatsKey(sent))
        {
            sent.WriteTo(writer);
            return;
        }

        writer.WriteStartObject();
        if (request.Params?.Arguments is { } arguments)
        {
            foreach ((string name, JsonElement value) in arguments)
            {
                writer.WritePropertyName(name);
                value.WriteTo(writer);
            }
        }

        writer.WriteEndObject();
    });

    private static bool RepeatsKey(JsonObject sent)
    {
        try
        {
            // Counting makes the object index its keys.
            _ = sent.Count;
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }
}
