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

    /// <summary>Returns why the call must not run, or null if it may.</summary>
    public static async ValueTask<ToolResult?> AskAsync(
        Tool tool, ReadOnlyMemory<byte> arguments, RequestContext<CallToolRequestParams> request, McpServingOptions options, CancellationToken cancellationToken)
    {
        if (!tool.NeedsApproval(arguments))
        {
            return null;
        }

        McpServer server = request.Server;
        if (!CanAsk(server))
        {
            return options.AllowUnapprovedCalls
                ? null
                : ToolResult.FromError($"The tool '{tool.Name}' needs a person's approval, which this client cannot be asked for (MCP elicitation). It did not run.");
        }

        ElicitRequestParams question = Question(tool.Name, arguments);
        ElicitResult? answer = McpRevision.IsClientDriven(server)
            ? AnswerOrAsk(question, request.Params)
            : await server.ElicitAsync(question, cancellationToken).ConfigureAwait(false);
        return IsYes(answer) ? null : ToolResult.FromError($"The user did not approve the call to '{tool.Name}'. It did not run.");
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

    // The client repeats the call with the answer, perhaps to another instance. The key ties the answer to the call that was shown.
    private static ElicitResult? AnswerOrAsk(ElicitRequestParams question, CallToolRequestParams call)
    {
        string key = "approval-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(question.Message)));
        return call.InputResponses is { } answers && answers.TryGetValue(key, out InputResponse? answer)
            ? answer?.Deserialize(InputResponse.ElicitResultJsonTypeInfo)
            : throw new InputRequiredException(new Dictionary<string, InputRequest> { [key] = InputRequest.ForElicitation(question) });
    }

    private static bool IsYes(ElicitResult? answer) =>
        answer is { IsAccepted: true } && (answer.Content is not { } form || !form.TryGetValue(Field, out JsonElement value) || value.ValueKind == JsonValueKind.True);
}
