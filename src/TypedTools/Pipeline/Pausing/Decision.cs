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

    /// <summary>Lets the call run.</summary>
    public static Decision Approve(string id) => new(id, PendingKind.Approval, null);

    /// <summary>Refuses the call. The model is told the reason.</summary>
    public static Decision Reject(string id, string? reason = null) =>
        new(id, null, ToolResult.FromError(string.IsNullOrWhiteSpace(reason) ? "The call was rejected and did not run." : $"The call was rejected and did not run. Reason: {reason}"));

    /// <summary>Gives the result of a tool that the client ran.</summary>
    public static Decision Result(string id, ToolResult result) => new(id, PendingKind.Result, result ?? throw new ArgumentNullException(nameof(result)));

    /// <summary>Indexes decisions by id, once all are known to fit what is pending.</summary>
    internal static Dictionary<string, Decision> Match(IReadOnlyList<Decision> decisions, IReadOnlyList<PendingCall> pending)
    {
        Dictionary<string, Decision> byId = [];
        foreach (Decision decision in decisions)
        {
            ArgumentNullException.ThrowIfNull(decision, nameof(decisions));
            decision.CheckFits(pending.FirstOrDefault(call => call.Id == decision.Id) ?? throw new ResumeException(
                $"No call is pending with the id '{decision.Id}'; it may have been decided already. Pending: {(pending.Count == 0 ? "none" : string.Join(", ", pending.Select(call => call.Id)))}."));
            if (!byId.TryAdd(decision.Id, decision) && (decision.Outcome is not null || byId[decision.Id].Outcome is not null))
            {
                throw new ResumeException($"The id '{decision.Id}' has more than one decision.");
            }
        }

        return byId;
    }

    internal void CheckFits(PendingCall pending)
    {
        if (Id != pending.Id)
        {
            throw new ResumeException($"The decision is for the id '{Id}', but the call to '{pending.Call.Name}' has the id '{pending.Id}'.");
        }

        if (Answers is { } kind && kind != pending.Kind)
        {
            throw new ResumeException($"The call to '{pending.Call.Name}' waits for {(pending.Kind == PendingKind.Approval ? "Decision.Approve" : "Decision.Result")} or Decision.Reject.");
        }
    }
}
