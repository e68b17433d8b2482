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
        Dictionary<string, Tool?> byDefinition = [];
        List<Tool> tools = [];
        foreach (ProtocolTool offered in RegisterUsable(client, entries))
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

    private static bool IsFaultOfEntry(Exception fault) =>
        fault is FormatException or JsonException or ArgumentException or InvalidOperationException;

    private List<ProtocolTool> RegisterUsable(McpClient client, List<JsonNode?> entries)
    {
        List<ProtocolTool> usable = [];
        List<McpSkippedTool> skipped = [];
        HashSet<string> names = [];
        foreach (JsonNode? entry in entries)
        {
            string name = ToolEntryReader.NameOf(entry);
            if (names.Contains(name))
            {
                skipped.Add(new McpSkippedTool(name, "An earlier tool has the same name."));
                continue;
            }

            try
            {
                ProtocolTool offered = ToolEntryReader.Read(entry);

                // The SDK copies marked arguments into HTTP headers for the tools that it knows.
                // It rejects a tool whose marks are illegal.
                client.AddKnownTools([offered]);
                usable.Add(offered);
                names.Add(name);
            }
            catch (Exception fault) when (IsFaultOfEntry(fault))
            {
                skipped.Add(new McpSkippedTool(name, fault.Message));
            }
        }

        Report(skipped);
        return usable;
    }

    // Each run lists the tools, so only news is logged.
    private void Report(List<McpSkippedTool> skipped)
    {
        IEnumerable<string> known = _skipped.Select(tool => tool.ToString());
        foreach (McpSkippedTool tool in skipped.ExceptBy(known, tool => tool.ToString()))
        {
            logger.ToolSkipped(server, tool.Name, tool.Reason);
        }

        _skipped = skipped.AsReadOnly();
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
