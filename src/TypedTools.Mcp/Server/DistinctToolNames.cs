using Microsoft.Extensions.Options;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>
/// The SDK silently serves the first of two tools with one name, which could be the one without a guard.
/// </summary>
internal sealed class DistinctToolNames(IEnumerable<McpServerTool> tools) : IValidateOptions<McpServerOptions>
{
    private readonly string[] _clashes = tools
        .GroupBy(tool => tool.ProtocolTool.Name)
        .Where(namesakes => namesakes.Count() > 1 && namesakes.Any(tool => tool is ServedTool))
        .Select(namesakes => $"Two served tools are named '{namesakes.Key}'. Remove one, or rename it with WithName.")
        .ToArray();

    public ValidateOptionsResult Validate(string? name, McpServerOptions options) =>
        _clashes.Length == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(_clashes);
}
