using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>Serves tools through the MCP SDK's own server.</summary>
public static class TypedToolsMcpServerExtensions
{
    /// <summary>Serves tools, beside any that the SDK serves. Call it again for more.</summary>
    /// <exception cref="ArgumentException">A tool has no handler, or its schema is not for an object.</exception>
    public static IMcpServerBuilder WithTypedTools(this IMcpServerBuilder builder, IEnumerable<Tool> tools, McpServingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(tools);
        builder.Services.TryAddSingleton<InputEnd>();
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<IValidateOptions<McpServerOptions>, DistinctToolNames>());
        foreach (Tool tool in tools)
        {
            builder.Services.AddSingleton(tool.AsMcpServerTool(options));
        }

        return builder;
    }

    /// <summary>Serves one tool, such as a step made into one.</summary>
    /// <exception cref="ArgumentException">The tool has no handler, or its schema is not for an object.</exception>
    public static IMcpServerBuilder WithTypedTools(this IMcpServerBuilder builder, Tool tool, McpServingOptions? options = null) =>
        builder.WithTypedTools([tool], options);

    /// <summary>Returns the SDK's form of a tool, for a <see cref="McpServerOptions.ToolCollection"/> that changes or differs by session.</summary>
    /// <exception cref="ArgumentException">The tool has no handler, or its schema is not for an object.</exception>
    public static McpServerTool AsMcpServerTool(this Tool tool, McpServingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tool);
        return tool.HasHandler
            ? new ServedTool(tool, options ?? new())
            : throw new ArgumentException($"The tool '{tool.Name}' has no handler, so a server cannot run it.", nameof(tool));
    }
}
