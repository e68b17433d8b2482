using System.Text.Json;
using Microsoft.Extensions.Logging;
using ModelContextProtocol.Client;
using ProtocolTool = ModelContextProtocol.Protocol.Tool;

namespace TypedTools.Mcp;

/// <summary>Turns a server's list into tools. One caller uses it at a time.</summary>
internal sealed class ToolImporter(string server, McpConnectionOptions options, ILogger logger, Func<string, ToolHandler> handlerFor)
{
    // An unchanged definition gives the same Tool again, which keeps the forms that providers derived from its schema.
    private Dictionary<string, Tool?> _byDefinition = [];

    public ToolSet Import(McpClient client, List<ProtocolTool> listed)
    {
        Dictionary<string, Tool?> current = [];
        List<Tool> tools = [];
        foreach (ProtocolTool offered in listed.DistinctBy(tool => tool.Name).Where(tool => Register(client, tool)))
        {
            string definition = JsonSerializer.Serialize(offered, McpJson.TypeOf<ProtocolTool>());
            Tool? tool = current[definition] = _byDefinition.TryGetValue(definition, out Tool? known) ? known : Create(offered);
            if (tool is not null)
            {
                tools.Add(tool);
            }
        }

        _byDefinition = current;
        return new(tools);
    }

    // The SDK copies marked arguments into HTTP headers for the tools that it knows, and rejects a tool whose marks are illegal.
    private bool Register(McpClient client, ProtocolTool tool)
    {
        try
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(tool.Name);
            client.AddKnownTools([tool]);
            return true;
        }
        catch (ArgumentException failure)
        {
            logger.ToolSkipped(server, tool.Name, failure);
            return false;
        }
    }

    private Tool? Create(ProtocolTool offered)
    {
        Tool tool = Tool.FromSchema(
            (options.Prefix ?? server + "_") + offered.Name,
            offered.Description ?? offered.Title ?? "",
            JsonBytes.Of(offered.InputSchema).ToArray(),
            handlerFor(offered.Name));
        if (offered.Annotations is { } hints)
        {
            tool = tool.WithHints(new() { ReadOnly = hints.ReadOnlyHint, Destructive = hints.DestructiveHint, Idempotent = hints.IdempotentHint });
        }

        if (offered.OutputSchema is { ValueKind: JsonValueKind.Object } output)
        {
            tool = tool.WithOutputSchema(JsonBytes.Of(output).ToArray());
        }

        tool = ToolMeta.Apply(offered.Meta, tool);
        return options.Filter?.Invoke(tool) == false ? null : options.Configure?.Invoke(tool) ?? tool;
    }
}
