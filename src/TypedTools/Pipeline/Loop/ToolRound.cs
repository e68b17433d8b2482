using System.Text;

namespace TypedTools;

/// <summary>The calls of one reply. However it ends, short of a pause, each call has exactly one result.</summary>
internal sealed class ToolRound(Message request, CallSlot[] slots, Admission? admission, RunContext context)
{
    public bool IsPaused => Array.Exists(slots, slot => slot.Result is null);

    public bool HasSuccess => Array.Exists(slots, slot => slot.Result is { IsError: false });

    public string? Handoff => Array.Find(slots, slot => slot is { Tool.Binding: HandoffBinding, Result.IsError: false })?.Call.Name;

    public CallProgress[] Progress => Array.ConvertAll(slots, slot => slot.Progress);

    public PendingCall[] Pending => [.. slots.SelectMany(slot => slot.Progress.Pending is { } pending ? [pending] : slot.Progress.Agent?.Pending ?? [])];

    /// <summary>The assistant message, and the results that are in.</summary>
    public Message[] Messages { get; private set; } = [];

    /// <summary>Where the calls that still lack results begin, or the length of the history if there are none.</summary>
    public static int OpenRoundStart(Message[] history) => history switch
    {
        [.., { ToolCalls.Count: > 0 }] => history.Length - 1,
        [.., var asked, { Role: MessageRole.Tool } answered] when answered.ToolResults.Count < asked.ToolCalls.Count => history.Length - 2,
        _ => history.Length,
    };

    /// <summary>Takes a reply's calls in, with unique ids and arguments that any provider accepts back.</summary>
    public static ToolRound Open(Message reply, HashSet<string> takenIds, Admission admission, RunContext context)
    {
        var slots = new CallSlot[reply.ToolCalls.Count];
        int index = 0;
        Message request = reply.MapCalls(sent =>
        {
            ReadOnlyMemory<byte>? usable = sent.HasObjectArguments ? sent.Arguments : AsObject(sent.Arguments);
            ToolCall call = sent.With(HistoryRepair.ClaimId(sent.Id, takenIds), usable ?? CallArguments.None);
            slots[index++] = usable is null ? new CallSlot(call, context) { Unusable = sent.Arguments } : new CallSlot(call, context);
            return call;
        });
        return new ToolRound(request, slots, admission, context);
    }

    /// <summary>Takes a paused round up again. Its calls were admitted and counted before the pause.</summary>
    public static ToolRound Restore(Message[] open, IReadOnlyList<CallProgress> progress, RunContext context)
    {
        if (open.Length == 0 || open[0].ToolCalls.Count != progress.Count)
        {
            throw ResumeException.Damaged();
        }

        CallSlot[] slots = [.. open[0].ToolCalls.Select((call, index) => new CallSlot(call, context)
        {
            Tool = context.Agent.Tools.Find(call.Name),
            Progress = progress[index],
            Started = progress[index].Agent is not null,
            Result = open[^1].ToolResults.FirstOrDefault(result => result.CallId == call.Id),
        })];
        Array.ForEach(slots, CheckResumable);
        return new ToolRound(open[0], slots, null, context);
    }

    public async ValueTask RunAsync()
    {
        try
        {
            if (admission is not null)
            {
                await context.VisibleJournal.AddMessageAsync(request).ConfigureAwait(false);
                await context.EmitAsync(new ToolCallsReady(request.ToolCalls)).ConfigureAwait(false);
                foreach (CallSlot slot in slots)
                {
                    await admission.AdmitAsync(slot).ConfigureAwait(false);
                }
            }

            foreach (CallSlot slot in slots)
            {
                await Approval.DecideAsync(slot).ConfigureAwait(false);
            }

            await (context.Agent.Parallel && slots.Length > 1 ? RunTogetherAsync() : RunInOrderAsync()).ConfigureAwait(false);
        }
        catch (Exception) when (admission is not null || context.Acted.IsSet)
        {
            await InterruptAsync().ConfigureAwait(false);
            throw;
        }

        Gather();
    }

    // Models send nothing, null, or the object inside a string.
    private static ReadOnlyMemory<byte>? AsObject(ReadOnlyMemory<byte> sent)
    {
        sent = JsonLookup.AsString(sent.Span) is { } inner ? Encoding.UTF8.GetBytes(inner) : CallArguments.Normalize(sent);
        if (!JsonSyntax.IsObject(sent.Span))
        {
            return null;
        }

        return sent;
    }

    private static void CheckResumable(CallSlot slot)
    {
        if (slot.Result is not null)
        {
            return;
        }

        if (slot.Tool is null)
        {
            throw new ResumeException($"The run paused at a call to '{slot.Call.Name}', and this workflow has no such tool there.");
        }

        // What the person was shown must be what runs.
        if (slot.Progress.Pending?.Call is { } shown && (shown.Name != slot.Call.Name || !shown.Arguments.Span.SequenceEqual(slot.Call.Arguments.Span)))
        {
            throw ResumeException.Damaged();
        }

        if (slot.Progress.Agent is { } agent)
        {
            (slot.Tool.Binding as AgentBinding ?? throw new ResumeException($"The run paused inside the sub-agent '{slot.Call.Name}', which is a plain tool in this workflow."))
                .Step.CheckShape(agent.Frame ?? throw ResumeException.Damaged());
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
            workers[i] = Task.Run(async () =>
            {
                for (int next; (next = Interlocked.Increment(ref taken)) < ready.Length;)
                {
                    await ToolRunner.RunAsync(ready[next]).ConfigureAwait(false);
                }
            });
        }

        return Task.WhenAll(workers);
    }

    private async ValueTask InterruptAsync()
    {
        CallSlot[] open = Array.FindAll(slots, slot => slot.Result is null);
        Array.ForEach(open, slot => slot.Result = HistoryRepair.Close(slot.Call, slot.Started ? HistoryRepair.Interrupted : HistoryRepair.NotRun));
        Gather();
        foreach (CallSlot slot in open)
        {
            // The failure that is on its way out matters more; the next turn closes whatever is not stored now.
            await context.Run.Journal.AddResultAsync(slot.Result!, context.IsHidden).AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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

        context.Trail.AddRange(Messages);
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
