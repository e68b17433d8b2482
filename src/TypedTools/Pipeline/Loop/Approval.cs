namespace TypedTools;

/// <summary>Takes an admitted call through the decisions that it needs: approval first, then a client's result.</summary>
internal static class Approval
{
    /// <summary>Leaves the call finished, pending or free to run.</summary>
    public static async ValueTask DecideAsync(CallSlot slot)
    {
        RunContext context = slot.Context;
        while (slot.Result is null && slot.Progress.Agent is null && (slot.Progress.Pending ?? Ask(slot)) is { } pending)
        {
            slot.Progress = slot.Progress with { Pending = pending };
            Decision? decision = context.Run.DecisionFor(pending);
            if (decision is null && pending.Kind == PendingKind.Approval && context.Approver is { } approver)
            {
                decision = await approver(pending, context.Cancellation).ConfigureAwait(false);
                decision?.CheckFits(pending);
            }

            if (decision is null)
            {
                return;
            }

            context.Acted.Set();
            await context.Run.Journal.AddDecisionAsync(decision, slot.Call).ConfigureAwait(false);
            slot.Progress = new CallProgress { Approved = decision.Outcome is null, Rejected = decision.Answers is null };
            if (decision.Outcome is { } outcome)
            {
                await slot.FinishAsync(outcome).ConfigureAwait(false);
            }
        }
    }

    private static PendingCall? Ask(CallSlot slot)
    {
        Tool tool = slot.Tool!;
        bool needsApproval = !slot.Progress.Approved && !slot.Context.Agent.Tools.IsFinder(tool) && slot.Context.Rules?.NeedsApproval(tool, slot.Call.Arguments) == true;
        return needsApproval || !tool.HasHandler
            ? new PendingCall(Guid.NewGuid().ToString("N"), needsApproval ? PendingKind.Approval : PendingKind.Result, slot.Call, tool.NormalizeArguments(slot.Call.Arguments))
            : null;
    }
}
