using System.Runtime.ExceptionServices;

namespace TypedTools;

/// <summary>The calls of one reply. However it ends, short of a pause, each call has exactly one result.</summary>
internal sealed class ToolRound(Message request, CallSlot[] slots, Admission? admission, RunContext context)
{
    public bool IsPaused => Array.Exists(slots, slot => slot.Result is null);

    public bool HasSuccess => Array.Exists(slots, slot => slot.Result is { IsError: false });

    /// <summary>The name of the tool that hands the conversation over, if a call to one succeeded.</summary>
    public string? Handoff =>
        Array.Find(slots, slot => slot is { Tool.Binding.HandsOver: true, Result.IsError: false })?.Call.Name;

    public CallProgress[] Progress => Array.ConvertAll(slots, slot => slot.Progress);

    public PendingCall[] Pending => [.. slots.SelectMany(slot => slot.Progress.AllPending)];

    /// <summary>The assistant message, and the results that are in.</summary>
    public Message[] Messages { get; private set; } = [];

    /// <summary>Whether the round was resumed and has done nothing since, so that a failure leaves it paused.</summary>
    private bool IsPauseIntact => admission is null && !context.Progress.HasActed;

    /// <summary>
    /// Where the calls that still lack results begin, or the length of the history if there are none.
    /// </summary>
    public static int OpenRoundStart(Message[] history) => history switch
    {
        [.., { ToolCalls.Count: > 0 }] => history.Length - 1,
        [.., var asked, { Role: MessageRole.Tool } answered]
            when answered.ToolResults.Count < asked.ToolCalls.Count => history.Length - 2,
        _ => history.Length,
    };

    /// <summary>Takes a reply's calls in.</summary>
    public static ToolRound Open(Message reply, HashSet<string> takenIds, Admission admission, RunContext context)
    {
        var slots = new CallSlot[reply.ToolCalls.Count];
        for (int i = 0; i < slots.Length; i++)
        {
            slots[i] = CallSlot.Open(reply.ToolCalls[i], takenIds, context);
        }

        int next = 0;
        Message request = reply.MapCalls(_ => slots[next++].Call);
        return new ToolRound(request, slots, admission, context);
    }

    /// <summary>Takes a paused round up again. Its calls were admitted and counted before the pause.</summary>
    public static ToolRound Restore(Message[] open, IReadOnlyList<CallProgress> progress, RunContext context)
    {
        if (open.Length == 0 || open[0].ToolCalls.Count != progress.Count)
        {
            throw ResumeException.Damaged();
        }

        Message request = open[0];
        var slots = new CallSlot[progress.Count];
        for (int i = 0; i < slots.Length; i++)
        {
            slots[i] = CallSlot.Restore(request.ToolCalls[i], progress[i], open[^1].ToolResults, context);
        }

        return new ToolRound(request, slots, admission: null, context);
    }

    public async ValueTask RunAsync()
    {
        try
        {
            ValueTask preparing = admission is null ? PrepareAgainAsync() : PrepareAsync(admission);
            await preparing.ConfigureAwait(false);
            Task running = context.Agent.Parallel && slots.Length > 1 ? RunTogetherAsync() : RunInOrderAsync();
            await running.ConfigureAwait(false);
            if (IsPaused)
            {
                await PrepareToPauseAsync().ConfigureAwait(false);
            }
        }
        catch (Exception) when (!IsPauseIntact)
        {
            await InterruptAsync().ConfigureAwait(false);
            throw;
        }

        Gather();
    }

    private async ValueTask PrepareAsync(Admission gate)
    {
        await context.VisibleJournal.AddMessageAsync(request).ConfigureAwait(false);
        await context.EmitAsync(new ToolCallsReady(request.ToolCalls)).ConfigureAwait(false);
        foreach (CallSlot slot in slots)
        {
            await gate.AdmitAsync(slot).ConfigureAwait(false);
        }

        foreach (CallSlot slot in slots)
        {
            await Approval.DecideAsync(slot).ConfigureAwait(false);
        }
    }

    // All of the user's checks come before the first write, so whatever one throws leaves the pause as it was.
    private async ValueTask PrepareAgainAsync()
    {
        List<(CallSlot Slot, Decision Decision)> decided = [];
        foreach (CallSlot slot in Array.FindAll(slots, slot => slot.Result is null))
        {
            Decision? decision = await Approval.ReconsiderAsync(slot).ConfigureAwait(false);
            if (decision is not null)
            {
                decided.Add((slot, decision));
            }
        }

        foreach ((CallSlot slot, Decision decision) in decided)
        {
            await Approval.ApplyAsync(slot, decision).ConfigureAwait(false);
        }
    }

    // A call that waits holds back those after it, so a pause changes nothing about the order of their effects.
    private async Task RunInOrderAsync()
    {
        foreach (CallSlot slot in slots)
        {
            if (slot.CanRun)
            {
                await ToolRunner.RunAsync(slot).ConfigureAwait(false);
            }

            if (slot.Result is null)
            {
                return;
            }
        }
    }

    private Task RunTogetherAsync()
    {
        CallSlot[] ready = Array.FindAll(slots, slot => slot.CanRun);
        int taken = -1;
        var workers = new Task[Math.Min(ready.Length, context.Agent.MaxParallel)];
        for (int i = 0; i < workers.Length; i++)
        {
            // On the pool, since a tool may block.
            workers[i] = Task.Run(WorkAsync);
        }

        return Task.WhenAll(workers);

        async Task WorkAsync()
        {
            int next = Interlocked.Increment(ref taken);
            while (next < ready.Length)
            {
                await ToolRunner.RunAsync(ready[next]).ConfigureAwait(false);
                next = Interlocked.Increment(ref taken);
            }
        }
    }

    private async ValueTask PrepareToPauseAsync()
    {
        foreach (CallSlot slot in Array.FindAll(slots, slot => slot.Result is null))
        {
            if (slot.ResumeFailure is { } failure)
            {
                await ReportFailedResumeAsync(slot, failure).ConfigureAwait(false);
            }
            else if (!slot.CanWait)
            {
                await slot.RefuseToWaitAsync().ConfigureAwait(false);
            }
        }
    }

    // Once another call has gone on, the old pause is out of date, and only a new one can keep both.
    private ValueTask ReportFailedResumeAsync(CallSlot slot, Exception failure)
    {
        if (IsPauseIntact)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return context.EmitAsync(new ToolRetried(slot.Call, failure));
    }

    private async ValueTask InterruptAsync()
    {
        CallSlot[] open = Array.FindAll(slots, slot => slot.Result is null);
        foreach (CallSlot slot in open)
        {
            string reason = slot.Started ? HistoryRepair.Interrupted : HistoryRepair.NotRun;
            slot.Result = HistoryRepair.Close(slot.Call, reason);
        }

        Gather();
        foreach (CallSlot slot in open)
        {
            // The failure that is on its way out matters more; the next turn closes whatever is not stored now.
            Task storing = context.Run.Journal.AddResultAsync(slot.Result!, context.IsHidden).AsTask();
            await storing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Gather()
    {
        ToolResultPart[] results = [.. slots.Select(slot => slot.Result).OfType<ToolResultPart>()];
        Messages = results.Length == 0 ? [request] : [request, Message.Tool(results)];
        if (IsPaused)
        {
            return;
        }

        context.CompletedExchanges.AddRange(Messages);
        context.VisibleJournal.CloseRound(Messages[1]);

        // A rejected call gives its place back only now, so that it makes no difference when the decision came.
        foreach (CallSlot slot in slots)
        {
            if (slot.Progress.Rejected)
            {
                context.Run.Uncount(slot.Call.Name);
            }
        }
    }
}
