using System.Text.Json;
using System.Text.Json.Nodes;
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

    /// <summary>Serves a tool. For a step, <paramref name="forRequest"/> makes the same tool with one request's run options.</summary>
    public ServedTool(Tool tool, McpServingOptions options, Func<RequestContext<CallToolRequestParams>, Tool>? forRequest = null)
    {
        _forRequest = forRequest;
        _tool = tool;
        _options = options;
        _results = new(tool.OutputSchema);
        ProtocolTool = new()
        {
            Name = tool.Name,
            Description = tool.Description,
            InputSchema = ServedSchemas.Input(tool),
            OutputSchema = _results.Schema,
            Annotations = tool.Hints == default
                ? null
                : new() { ReadOnlyHint = tool.Hints.ReadOnly, DestructiveHint = tool.Hints.Destructive, IdempotentHint = tool.Hints.Idempotent },
            Meta = ToolMeta.Write(tool),
        };
    }

    public override ProtocolTool ProtocolTool { get; }

    public override IReadOnlyList<object> Metadata => _options.Metadata;

    public override async ValueTask<CallToolResult> InvokeAsync(RequestContext<CallToolRequestParams> request, CancellationToken cancellationToken = default)
    {
        using var call = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, request.Services?.GetService<InputEnd>()?.Token ?? default);
        ReadOnlyMemory<byte> arguments = ReadArguments(request);
        try
        {
            ToolResult result = _tool.RequiresApproval
                ? await Approval.GuardAsync(_tool, arguments, request, _options, RunAsync, call.Token).ConfigureAwait(false)
                : await RunAsync().ConfigureAwait(false);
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

        ValueTask<ToolResult> RunAsync() =>
            BridgedCall.InvokeAsync(_forRequest?.Invoke(request) ?? _tool, arguments, ContextOf(request, call.Token), call.Token);
    }

    private static ReadOnlyMemory<byte> ReadArguments(RequestContext<CallToolRequestParams> request) => JsonBytes.Write(writer =>
    {
        // The SDK's dictionary keeps only the last of a repeated key, and the binder must see both.
        if (request.JsonRpcRequest.Params?["arguments"] is JsonObject sent && RepeatsKey(sent))
        {
            sent.WriteTo(writer);
            return;
        }

        writer.WriteStartObject();
        foreach ((string name, JsonElement value) in request.Params?.Arguments ?? Enumerable.Empty<KeyValuePair<string, JsonElement>>())
        {
            writer.WritePropertyName(name);
            value.WriteTo(writer);
        }

        writer.WriteEndObject();
    });

    private static bool RepeatsKey(JsonObject sent)
    {
        try
        {
            _ = sent.Count;
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    private ToolContext ContextOf(RequestContext<CallToolRequestParams> request, CancellationToken cancellationToken) => new()
    {
        CallId = BridgedCall.NewId(),
        Services = new RequestServices(request, request.Services),
        UserId = request.User is { Identity.IsAuthenticated: true } user ? _options.GetUserId(user) : null,
        OnProgress = request.Params?.ProgressToken is { } token ? new ProgressSender(request.Server, token, cancellationToken).SendAsync : null,
    };
}
