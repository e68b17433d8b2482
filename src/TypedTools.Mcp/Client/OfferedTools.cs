using System.Text.Json;
using System.Text.Json.Nodes;
using ModelContextProtocol.Client;
using ProtocolTool = ModelContextProtocol.Protocol.Tool;

namespace TypedTools.Mcp;

/// <summary>Sorts the entries of one list into the tools that a client can call and those that it cannot.</summary>
internal sealed class OfferedTools(McpClient client)
{
    private readonly List<ProtocolTool> _usable = [];
    private readonly List<McpSkippedTool> _skipped = [];
    private readonly HashSet<string> _usableNames = [];

    public IReadOnlyList<ProtocolTool> Usable => _usable;

    public IReadOnlyList<McpSkippedTool> Skipped => _skipped.AsReadOnly();

    public void Add(JsonNode? entry)
    {
        string name = ToolEntryReader.NameOf(entry);
        if (_usableNames.Contains(name))
        {
            Skip(name, "An earlier tool has the same name.");
            return;
        }

        try
        {
            ProtocolTool tool = ToolEntryReader.Read(entry);
            Register(tool);
        }
        catch (Exception fault) when (IsFaultOfEntry(fault))
        {
            Skip(name, fault.Message);
        }
    }

    private static bool IsFaultOfEntry(Exception fault) =>
        fault is FormatException or JsonException or ArgumentException or InvalidOperationException;

    private void Register(ProtocolTool tool)
    {
        // The SDK copies marked arguments into HTTP headers for the tools that it knows.
        // It rejects a tool whose marks are illegal.
        client.AddKnownTools([tool]);
        _usable.Add(tool);
        _usableNames.Add(tool.Name);
    }

    private void Skip(string name, string reason) => _skipped.Add(new McpSkippedTool(name, reason));
}
