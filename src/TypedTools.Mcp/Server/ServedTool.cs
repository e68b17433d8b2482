using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;
using ProtocolTool = ModelContextProtocol.Protocol.Tool;

namespace TypedTools.Mcp;

/// <summary>A tool as the SDK's server sees it.</summary>
internal sealed class ServedTool : McpServerTool
{
    private readonly Tool _tool;
    private readonly McpServingOptions _options;
    private readonly ResultWriter _results;
    private readonly Func<RequestContext<CallToolRequestParams>, Tool>? _forRequest;

    /// <summary>
    /// Serves a tool. For a step, <paramref name="forRequest"/> makes the same tool with one request's run options.
    /// </summary>
    public ServedTool(
        Tool tool,
        McpServingOptions options,
        Func<RequestContext<CallToolRequestParams>, Tool>? forRequest = null)
    {
        _forRequest = forRequest;
        _tool = tool;
        _options = options;
        _results = new ResultWriter(tool.OutputSchema);
        ProtocolTool = new ProtocolTool
        {
            Name = tool.Name,
            Description = tool.Description,
            InputSchema = ServedSchemas.Input(tool),
            OutputSchema = _results.Schema,
            Annotations = tool.Hints == default ? null : AnnotationsOf(tool.Hints),
            Meta = ToolMeta.Write(tool),
        };
    }

    public override ProtocolTool ProtocolTool { get; }

    public override IReadOnlyList<object> Metadata => _options.Metadata;

    public override async ValueTask<CallToolResult> InvokeAsync(
        RequestContext<CallToolRequestParams> request,
        CancellationToken cancellationToken = default)
    {
        CancellationToken inputEnded = request.Services?.GetService<InputEnd>()?.Token ?? default;
        using var call = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, inputEnded);
        ReadOnlyMemory<byte> arguments = RequestArguments.Read(request);
        try
        {
            ValueTask<ToolResult> running = _tool.RequiresApproval
                ? Approval.GuardAsync(_tool, arguments, request, _options, RunAsync, call.Token)
                : RunAsync();
            ToolResult result = await running.ConfigureAwait(false);
            if (result.DeliveryFailure is { } cause)
            {
                request.Services?.GetService<ILogger<McpServerTool>>()?.ResultLost(_tool.Name, cause);
            }

            return _results.Write(result);
        }
        catch (McpException failure) when (failure is not UrlElicitationRequiredException)
        {
            // The SDK logs an exception and keeps its text from the client, unless it is of this type.
            throw new InvalidOperationException($"The tool '{_tool.Name}' failed.", failure);
        }

        ValueTask<ToolResult> RunAsync()
        {
            Tool tool = _forRequest?.Invoke(request) ?? _tool;
            return BridgedCall.InvokeAsync(tool, arguments, ContextOf(request, call.Token), call.Token);
        }
    }

    private static ToolAnnotations AnnotationsOf(ToolHints hints) => new()
    {
        ReadOnlyHint = hints.ReadOnly,
        DestructiveHint = hints.Destructive,
        IdempotentHint = hints.Idempotent,
    };

    private ToolContext ContextOf(RequestContext<CallToolRequestParams> request, CancellationToken cancellationToken)
    {
        return new ToolContext
        {
            CallId = BridgedCall.NewId(),
            Services = new RequestServices(request, request.Services),
            UserId = request.User is { Identity.IsAuthenticated: true } user ? _options.GetUserId(user) : null,
            OnProgress = request.Params?.ProgressToken is { } token
                ? new ProgressSender(request.Server, token, cancellationToken).SendAsync
                : null,
        };
    }
}
