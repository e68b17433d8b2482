using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>Asks the client's user whether a call may run.</summary>
internal static class Approval
{
    private const string Field = "approve";

    /// <summary>Runs a call to a guarded tool if it may run, and otherwise returns why not.</summary>
    public static async ValueTask<ToolResult> GuardAsync(
        Tool tool,
        ReadOnlyMemory<byte> arguments,
        RequestContext<CallToolRequestParams> request,
        McpServingOptions options,
        Func<ValueTask<ToolResult>> run,
        CancellationToken cancellationToken)
    {
        if (tool.Validate(arguments) is { } invalid)
        {
            return invalid;
        }

        McpServer server = request.Server;
        if (!tool.NeedsApproval(arguments) || (options.AllowUnapprovedCalls && !CanAsk(server)))
        {
            return await run().ConfigureAwait(false);
        }

        if (!CanAsk(server))
        {
            return ToolResult.FromError($"The tool '{tool.Name}' needs a person's approval, which this client cannot be asked for (MCP elicitation). It did not run.");
        }

        string key = KeyOf(tool, arguments);
        if (!TakeEarlierApproval(key, request.Params))
        {
            ElicitRequestParams question = Question(tool.Name, tool.NormalizeArguments(arguments));
            ElicitResult? answer = McpRevision.IsClientDriven(server)
                ? AnswerOrAsk(key, question, request.Params)
                : await server.ElicitAsync(question, cancellationToken).ConfigureAwait(false);
            if (!IsYes(answer))
            {
                return ToolResult.FromError($"The user did not approve the call to '{tool.Name}'. It did not run.");
            }
        }

        try
        {
            return await run().ConfigureAwait(false);
        }
        catch (InputRequiredException own)
        {
            // The tool has a question of its own. The repeated call carries only that answer, so the approval rides in its state.
            throw new InputRequiredException(own.Result.InputRequests, key + own.Result.RequestState);
        }
    }

    /// <summary>Asks about the calls in a served step. Where nobody can be asked the run pauses, and the call does not run.</summary>
    public static Approver InsideStep(McpServer server) => async (pending, cancellationToken) =>
    {
        if (pending.Kind != PendingKind.Approval || !CanAsk(server))
        {
            return null;
        }

        try
        {
            ElicitResult answer = await server.ElicitAsync(Question(pending.Call.Name, pending.Arguments), cancellationToken).ConfigureAwait(false);
            return IsYes(answer) ? Decision.Approve(pending.Id) : Decision.Reject(pending.Id, "The user did not approve it.");
        }
        catch (InvalidOperationException)
        {
            // A server without sessions asks by having the call repeated, which would run the step's earlier tools again.
            return null;
        }
    };

    private static bool CanAsk(McpServer server) => server.ClientCapabilities?.Elicitation?.Form is not null && server.IsMrtrSupported;

    private static ElicitRequestParams Question(string tool, ReadOnlyMemory<byte> arguments) => new()
    {
        Message = $"Run the tool '{tool}' with these arguments?\n{Encoding.UTF8.GetString(arguments.Span)}",
        RequestedSchema = new() { Properties = { [Field] = new ElicitRequestParams.BooleanSchema { Title = "Approve", Default = true } } },
    };

    // The client repeats the call with the answer, perhaps to another instance. The key ties the answer to the call as it was sent.
    private static string KeyOf(Tool tool, ReadOnlyMemory<byte> arguments) =>
        "approval-" + Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(tool.Name + "\n"), .. arguments.Span]));

    private static ElicitResult? AnswerOrAsk(string key, ElicitRequestParams question, CallToolRequestParams call) =>
        call.InputResponses is { } answers && answers.TryGetValue(key, out InputResponse? answer)
            ? answer?.Deserialize(InputResponse.ElicitResultJsonTypeInfo)
            : throw new InputRequiredException(new Dictionary<string, InputRequest> { [key] = InputRequest.ForElicitation(question) });

    private static bool TakeEarlierApproval(string key, CallToolRequestParams call)
    {
        if (call.RequestState is not { } state || !state.StartsWith(key, StringComparison.Ordinal))
        {
            return false;
        }

        call.RequestState = state.Length == key.Length ? null : state[key.Length..];
        return true;
    }

    private static bool IsYes(ElicitResult? answer) =>
        answer is { IsAccepted: true } && (answer.Content is not { } form || !form.TryGetValue(Field, out JsonElement value) || value.ValueKind == JsonValueKind.True);
}
