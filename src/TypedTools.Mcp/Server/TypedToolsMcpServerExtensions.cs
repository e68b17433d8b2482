using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>Serves tools through the MCP SDK's own server.</summary>
public static class TypedToolsMcpServerExtensions
{
    /// <summary>Serves tools, beside any that the SDK serves. Call it again for more.</summary>
    /// <exception cref="ArgumentException">A tool has no handler, or its schema is not for an object.</exception>
    public static IMcpServerBuilder WithTypedTools(
        this IMcpServerBuilder builder,
        IEnumerable<Tool> tools,
        McpServingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tools);
        return Serve(builder, [.. tools.Select(tool => tool.AsMcpServerTool(options))]);
    }

    /// <summary>Serves one tool.</summary>
    /// <exception cref="ArgumentException">The tool has no handler, or its schema is not for an object.</exception>
    public static IMcpServerBuilder WithTypedTools(
        this IMcpServerBuilder builder,
        Tool tool,
        McpServingOptions? options = null) =>
        builder.WithTypedTools([tool], options);

    /// <summary>
    /// Serves a step as one tool that takes a prompt. The client's user is asked about guarded calls inside it.
    /// </summary>
    /// <param name="builder">The server.</param>
    /// <param name="step">What runs, once for each call.</param>
    /// <param name="name">The tool's name.</param>
    /// <param name="description">What the client's model is told that it does.</param>
    /// <param name="runOptions">
    /// The settings of each run; by default, those in the services.
    /// Its own approver, if it has one, is asked in place of the client's user.
    /// </param>
    /// <param name="options">How the tool is served.</param>
    public static IMcpServerBuilder WithTypedTools(
        this IMcpServerBuilder builder,
        Step step,
        string name,
        string description,
        RunOptions? runOptions = null,
        McpServingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(step);
        var served = new ServedTool(step.AsTool(name, description), options ?? new McpServingOptions(), ForRequest);
        return Serve(builder, [served]);

        Tool ForRequest(RequestContext<CallToolRequestParams> request)
        {
            RunOptions run = runOptions ?? request.Services?.GetService<RunOptions>() ?? new RunOptions();
            Approver approver = run.Approver ?? Approval.InsideStep(request.Server);
            return step.AsTool(name, description, run with { Approver = approver });
        }
    }

    /// <summary>
    /// Returns the SDK's form of a tool, for a <see cref="McpServerOptions.ToolCollection"/> that changes or
    /// differs by session.
    /// </summary>
    /// <exception cref="ArgumentException">The tool has no handler, or its schema is not for an object.</exception>
    public static McpServerTool AsMcpServerTool(this Tool tool, McpServingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tool);
        if (!tool.HasHandler)
        {
            throw new ArgumentException(
                $"The tool '{tool.Name}' has no handler, so a server cannot run it.",
                nameof(tool));
        }

        return new ServedTool(tool, options ?? new McpServingOptions());
    }

    private static IMcpServerBuilder Serve(IMcpServerBuilder builder, McpServerTool[] tools)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.Services.TryAddSingleton<InputEnd>();
        builder.Services.TryAddSingleton<TicketLedger>();
        builder.Services.TryAddEnumerable(
            ServiceDescriptor.Singleton<IValidateOptions<McpServerOptions>, DistinctToolNames>());
        foreach (McpServerTool tool in tools)
        {
            builder.Services.AddSingleton(tool);
        }

        return builder;
    }
}
