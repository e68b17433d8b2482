using System.Security.Cryptography;
using System.Text;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace TypedTools.Mcp;

/// <summary>
/// One request of a guarded call. A client repeats the call with each answer, perhaps to another replica,
/// so what has happened so far travels in the request's state.
/// </summary>
internal sealed class ApprovalRound
{
    private readonly Tool _tool;
    private readonly ReadOnlyMemory<byte> _arguments;
    private readonly RequestContext<CallToolRequestParams> _request;
    private readonly TicketSigner _signer;
    private readonly string _questionKey;

    public ApprovalRound(
        Tool tool,
        ReadOnlyMemory<byte> arguments,
        RequestContext<CallToolRequestParams> request,
        McpServingOptions options)
    {
        _tool = tool;
        _arguments = arguments;
        _request = request;

        byte[] callDigest = SHA256.HashData([.. Encoding.UTF8.GetBytes(tool.Name + "\n"), .. arguments.Span]);
        byte[] callerDigest = CallerDigest.Of(request.User, options);
        _questionKey = "approval-" + Convert.ToHexStringLower(callDigest);
        _signer = new TicketSigner([.. callDigest, .. callerDigest], options, request.Services);
    }

    /// <summary>Whether the call is approved. If so, the request is left with only what is the tool's own.</summary>
    /// <exception cref="InputRequiredException">The user has to be asked.</exception>
    public ValueTask<bool> DecideAsync(CancellationToken cancellationToken)
    {
        ApprovalStanding standing = RedeemTickets();
        switch (standing)
        {
            case ApprovalStanding.Approved approved:
                RewriteRequestForTool(approved.ToolState, approved.ToolAnswers);
                return ValueTask.FromResult(true);

            case ApprovalStanding.Undecided undecided:
                RewriteRequestForTool(toolState: "", answers: []);
                return AskUserAsync(undecided.Received, cancellationToken);

            default:
                return ValueTask.FromResult(false);
        }
    }

    /// <summary>Passes on a question of the tool's own, with state that spares the user a second approval.</summary>
    public InputRequiredException KeepApprovalThrough(InputRequiredResult toolQuestion)
    {
        string ticket = _signer.Sign(new Ticket(IsApproved: true, toolQuestion.RequestState ?? ""));
        var state = new ApprovalState(SignedTickets: [ticket], Answers: []);
        return new InputRequiredException(toolQuestion.InputRequests, state.Write());
    }

    /// <summary>Spends the request's tickets, and returns what they and the user's answer come to.</summary>
    private ApprovalStanding RedeemTickets()
    {
        ApprovalState state = ApprovalState.Read(_request.Params);
        List<Ticket> tickets = _signer.Redeem(state.SignedTickets);

        bool isAnswered = state.Answers.TryGetValue(_questionKey, out InputResponse? answer);
        state.Answers.Remove(_questionKey);
        if (isAnswered && !ApprovalQuestion.IsYes(answer))
        {
            return new ApprovalStanding.Declined();
        }

        if (tickets.Find(ticket => ticket.IsApproved) is { } earlierApproval)
        {
            return new ApprovalStanding.Approved(earlierApproval.ToolState, state.Answers);
        }

        bool wasAsked = tickets.Count > 0;
        return wasAsked && isAnswered
            ? new ApprovalStanding.Approved(ToolState: "", ToolAnswers: [])
            : new ApprovalStanding.Undecided(state);
    }

    private async ValueTask<bool> AskUserAsync(ApprovalState received, CancellationToken cancellationToken)
    {
        ReadOnlyMemory<byte> arguments = _tool.NormalizeArguments(_arguments);
        ElicitRequestParams question = ApprovalQuestion.About(_tool.Name, arguments);
        if (McpRevision.IsClientDriven(_request.Server))
        {
            // The SDK sends this exception as the result, and the client repeats the call with the answer.
            throw QuestionForNextRound(question, received);
        }

        ElicitResult reply = await _request.Server.ElicitAsync(question, cancellationToken).ConfigureAwait(false);
        return ApprovalQuestion.IsYes(reply);
    }

    // The tickets that could not be verified go along. Replicas that share no key and take turns would otherwise
    // ask for ever; this way the call runs when it next reaches any one that has asked.
    private InputRequiredException QuestionForNextRound(ElicitRequestParams question, ApprovalState received)
    {
        string ticket = _signer.Sign(new Ticket(IsApproved: false, ToolState: ""));
        ApprovalState state = received with { SignedTickets = [.. received.SignedTickets, ticket] };
        var questions = new Dictionary<string, InputRequest> { [_questionKey] = InputRequest.ForElicitation(question) };
        return new InputRequiredException(questions, state.Write());
    }

    private void RewriteRequestForTool(string toolState, Dictionary<string, InputResponse> answers)
    {
        _request.Params.RequestState = toolState.Length == 0 ? null : toolState;
        _request.Params.InputResponses = answers.Count == 0 ? null : answers;
    }
}
