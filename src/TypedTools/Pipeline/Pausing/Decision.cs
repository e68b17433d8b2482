namespace TypedTools;

/// <summary>The answer to a <see cref="PendingCall"/>. It carries no arguments: only the stored call runs.</summary>
public sealed class Decision
{
    private Decision(string id, PendingKind? answers, ToolResult? outcome)
    {
        ArgumentException.ThrowIfNullOrEmpty(id);
        Id = id;
        Answers = answers;
        Outcome = outcome;
    }

    /// <summary>The <see cref="PendingCall.Id"/> that it answers.</summary>
    public string Id { get; }

    /// <summary>The kind of wait that it ends; null for a rejection, which ends either.</summary>
    internal PendingKind? Answers { get; }

    /// <summary>The call's result; null for an approval.</summary>
    internal ToolResult? Outcome { get; }

    internal bool IsApproval => Answers == PendingKind.Approval;

    internal bool IsRejection => Answers is null;

    /// <summary>Lets the call run.</summary>
    public static Decision Approve(string id) => new(id, PendingKind.Approval, outcome: null);

    /// <summary>Refuses the call. The model is told the reason.</summary>
    public static Decision Reject(string id, string? reason = null)
    {
        const string Rejected = "The call was rejected and did not run.";
        string text = string.IsNullOrWhiteSpace(reason) ? Rejected : $"{Rejected} Reason: {reason}";
        return new Decision(id, answers: null, ToolResult.FromError(text));
    }

    /// <summary>Gives the result of a tool that the client ran.</summary>
    public static Decision Result(string id, ToolResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new Decision(id, PendingKind.Result, result);
    }

    /// <summary>Indexes decisions by id, once all are known to fit what is pending.</summary>
    internal static Dictionary<string, Decision> Match(
        IReadOnlyList<Decision> decisions,
        IReadOnlyList<PendingCall> pending)
    {
        Dictionary<string, Decision> byId = [];
        foreach (Decision decision in decisions)
        {
            ArgumentNullException.ThrowIfNull(decision, nameof(decisions));
            decision.CheckFits(FindPending(decision.Id, pending));

            Decision? earlier = byId.GetValueOrDefault(decision.Id);
            if (earlier is not null && !(earlier.IsApproval && decision.IsApproval))
            {
                throw new ResumeException($"The id '{decision.Id}' has more than one decision.");
            }

            byId[decision.Id] = decision;
        }

        return byId;
    }

    internal void CheckFits(PendingCall pending)
    {
        string name = pending.Call.Name;
        if (Id != pending.Id)
        {
            throw new ResumeException(
                $"The decision is for the id '{Id}', but the call to '{name}' has the id '{pending.Id}'.");
        }

        if (Answers is { } kind && kind != pending.Kind)
        {
            string fitting = pending.Kind == PendingKind.Approval ? "Decision.Approve" : "Decision.Result";
            throw new ResumeException($"The call to '{name}' waits for {fitting} or Decision.Reject.");
        }
    }

    private static PendingCall FindPending(string id, IReadOnlyList<PendingCall> pending)
    {
        if (pending.FirstOrDefault(call => call.Id == id) is { } found)
        {
            return found;
        }

        string ids = pending.Count == 0 ? "none" : string.Join(", ", pending.Select(call => call.Id));
        throw new ResumeException(
            $"No call is pending with the id '{id}'; it may have been decided already. Pending: {ids}.");
    }
}
