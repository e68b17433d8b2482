using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>Asks the client's user whether a call may run.</summary>
internal static class Approval
{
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

        bool canAsk = ApprovalQuestion.CanBeAsked(request.Server);
        if (!tool.NeedsApproval(arguments) || (options.AllowUnapprovedCalls && !canAsk))
        {
            return await run().ConfigureAwait(false);
        }

        if (!canAsk)
        {
            return ToolResult.FromError(
                $"The tool '{tool.Name}' needs a person's approval, "
                + "which this client cannot be asked for (MCP elicitation). It did not run.");
        }

        var round = new ApprovalRound(tool, arguments, request, options);
        bool isApproved = await round.DecideAsync(cancellationToken).ConfigureAwait(false);
        if (!isApproved)
        {
            return ToolResult.FromError($"The user did not approve the call to '{tool.Name}'. It did not run.");
        }

        try
        {
            return await run().ConfigureAwait(false);
        }
        catch (InputRequiredException toolQuestion)
        {
            throw round.KeepApprovalThrough(toolQuestion.Result);
        }
    }

    /// <summary>
    /// Asks about the calls in a served step. Where nobody can be asked the run pauses, and the call does not run.
    /// </summary>
    public static Approver InsideStep(McpServer server) => async (pending, cancellationToken) =>
    {
        if (pending.Kind != PendingKind.Approval || !ApprovalQuestion.CanBeAsked(server))
        {
            return null;
        }

        try
        {
            ElicitRequestParams question = ApprovalQuestion.About(pending.Call.Name, pending.Arguments);
            ElicitResult answer = await server.ElicitAsync(question, cancellationToken).ConfigureAwait(false);
            return ApprovalQuestion.IsYes(answer)
                ? Decision.Approve(pending.Id)
                : Decision.Reject(pending.Id, "The user did not approve it.");
        }
        catch (InvalidOperationException)
        {
            // A server without sessions asks by having the call repeated, which would run earlier tools again.
            return null;
        }
    };
}
