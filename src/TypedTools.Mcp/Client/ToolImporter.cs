using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;
using ModelContextProtocol.Client;
using ProtocolTool = ModelContextProtocol.Protocol.Tool;

namespace TypedTools.Mcp;

/// <summary>Turns a server's list into tools. One caller imports at a time.</summary>
internal sealed class ToolImporter(
    string server,
    McpConnectionOptions options,
    ILogger logger,
    Func<string, ToolHandler> handlerFor)
{
    // An unchanged definition gives the same Tool again, which keeps the forms that providers derived from its schema.
    private Dictionary<string, Tool?> _byDefinition = [];
    private volatile IReadOnlyList<McpSkippedTool> _skipped = [];

    public IReadOnlyList<McpSkippedTool> Skipped => _skipped;

    public ToolSet Import(McpClient client, List<JsonNode?> entries)
    {
        var list = new OfferedTools(client);
        foreach (JsonNode? entry in entries)
        {
            list.Add(entry);
        }

        LogNews(list.Skipped);
        _skipped = list.Skipped;
        return ToolsFor(list.Usable);
    }

    private ToolSet ToolsFor(IReadOnlyList<ProtocolTool> usable)
    {
        Dictionary<string, Tool?> byDefinition = [];
        List<Tool> tools = [];
        foreach (ProtocolTool offered in usable)
        {
            string definition = JsonSerializer.Serialize(offered, McpJson.TypeOf<ProtocolTool>());
            if (!_byDefinition.TryGetValue(definition, out Tool? tool))
            {
                tool = Create(offered);
            }

            byDefinition[definition] = tool;
            if (tool is not null)
            {
                tools.Add(tool);
            }
        }

        _byDefinition = byDefinition;
        return new ToolSet(tools);
    }

    // Each run lists the tools, so only news is logged.
    private void LogNews(IReadOnlyList<McpSkippedTool> skipped)
    {
        IEnumerable<string> known = _skipped.Select(tool => tool.ToString());
        foreach (McpSkippedTool tool in skipped.ExceptBy(known, tool => tool.ToString()))
        {
            logger.ToolSkipped(server, tool.Name, tool.Reason);
        }
    }

    private Tool? Create(ProtocolTool offered)
    {
        string prefix = options.Prefix ?? server + "_";
        Tool tool = Tool.FromSchema(
            name: prefix + offered.Name,
            description: offered.Description ?? offered.Title ?? "",
            schema: JsonBytes.Of(offered.InputSchema).ToArray(),
            handler: handlerFor(offered.Name));
        if (offered.Annotations is { } annotations)
        {
            tool = tool.WithHints(new ToolHints
            {
                ReadOnly = annotations.ReadOnlyHint,
                Destructive = annotations.DestructiveHint,
                Idempotent = annotations.IdempotentHint,
            });
        }

        if (offered.OutputSchema is { } outputSchema)
        {
            tool = tool.WithOutputSchema(JsonBytes.Of(outputSchema).ToArray());
        }

        tool = ToolMeta.Apply(offered.Meta, tool);
        if (options.Filter?.Invoke(tool) == false)
        {
            return null;
        }

        return options.Configure?.Invoke(tool) ?? tool;
    }
}
