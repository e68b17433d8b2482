namespace TypedTools;

/// <summary>
/// Takes an admitted call through the decisions that it needs: approval first, then a client's result.
/// </summary>
internal static class Approval
{
    /// <summary>Leaves the call finished, pending or free to run.</summary>
    public static async ValueTask DecideAsync(CallSlot slot)
    {
        Decision? decision = await RequestDecisionAsync(slot).ConfigureAwait(false);
        if (decision is not null)
        {
            await ApplyAsync(slot, decision).ConfigureAwait(false);
        }

        if (slot.Progress.Pending is not null && !slot.CanWait)
        {
            await slot.RefuseToWaitAsync().ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Checks a call after a pause, and returns the decision on it if there is one. Nothing is stored.
    /// </summary>
    public static async ValueTask<Decision?> ReconsiderAsync(CallSlot slot)
    {
        slot.Refusal = slot.IsWaiting ? null : Admission.Recheck(slot);
        if (slot.Refusal is not null)
        {
            return null;
        }

        Decision? decision = await RequestDecisionAsync(slot).ConfigureAwait(false);
        if (decision is { IsApproval: true })
        {
            // Binding runs the user's code. If that throws, the approval is not used up, and can be sent again.
            _ = slot.Tool!.Validate(slot.Call.Arguments);
        }

        return decision;
    }

    public static async ValueTask ApplyAsync(CallSlot slot, Decision decision)
    {
        slot.Context.Progress.MarkActed();
        await slot.Context.Run.Journal.AddDecisionAsync(decision, slot.Call).ConfigureAwait(false);
        slot.Progress = new CallProgress { Approved = decision.IsApproval, Rejected = decision.IsRejection };
        if (decision.Outcome is { } outcome)
        {
            await slot.FinishAsync(outcome).ConfigureAwait(false);
        }
        else if (Ask(slot) is { } clientResult)
        {
            slot.Progress = slot.Progress with { Pending = clientResult };
        }
    }

    /// <summary>Makes the call pending if it needs a decision, and looks for one.</summary>
    private static async ValueTask<Decision?> RequestDecisionAsync(CallSlot slot)
    {
        if (slot.Result is not null || slot.Progress.Agent is not null)
        {
            return null;
        }

        PendingCall? pending = slot.Progress.Pending ?? Ask(slot);
        if (pending is null)
        {
            return null;
        }

        slot.Progress = slot.Progress with { Pending = pending };
        RunContext context = slot.Context;
        if (context.Run.DecisionFor(pending) is { } given)
        {
            return given;
        }

        if (pending.Kind != PendingKind.Approval || context.Run.Options.Approver is not { } approver)
        {
            return null;
        }

        Decision? decision = await approver(pending, context.Cancellation).ConfigureAwait(false);
        decision?.CheckFits(pending);
        return decision;
    }

    private static PendingCall? Ask(CallSlot slot)
    {
        Tool tool = slot.Tool!;
        bool needsApproval = NeedsApproval(slot, tool);
        if (!needsApproval && tool.HasHandler)
        {
            return null;
        }

        return new PendingCall(
            id: Guid.NewGuid().ToString("N"),
            needsApproval ? PendingKind.Approval : PendingKind.Result,
            slot.Call,
            tool.Show(slot.Call.Arguments));
    }

    private static bool NeedsApproval(CallSlot slot, Tool tool)
    {
        if (slot.Progress.Approved || tool.Binding.IsExemptFromApproval)
        {
            return false;
        }

        ReadOnlyMemory<byte> arguments = slot.Call.Arguments;
        foreach (Tool standIn in slot.StandIns)
        {
            if (standIn.NeedsApproval(arguments))
            {
                return true;
            }
        }

        return slot.Context.Rules?.NeedsApproval(tool, arguments) == true;
    }
}
