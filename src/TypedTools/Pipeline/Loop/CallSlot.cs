using System.Text;

namespace TypedTools;

/// <summary>One call on its way to a result.</summary>
internal sealed class CallSlot(ToolCall call, RunContext context)
{
    public ToolCall Call { get; } = call;

    public RunContext Context { get; } = context;

    /// <summary>
    /// The arguments as the model sent them, if they were not a JSON object and so could not enter the history.
    /// </summary>
    public ReadOnlyMemory<byte>? UnusableArguments { get; init; }

    /// <summary>The call as it came in the reply. Null after a pause.</summary>
    public ToolCall? Sent { get; init; }

    public Tool? Tool { get; set; }

    /// <summary>What middleware offered in place of the scope's tool. The guards of these hold as well.</summary>
    public Tool[] StandIns { get; set; } = [];

    /// <summary>False for a tool that only middleware supplied, which a resume would not find again.</summary>
    public bool CanWait { get; set; } = true;

    public CallProgress Progress { get; set; } = CallProgress.None;

    public bool Started { get; set; }

    public ToolResultPart? Result { get; set; }

    /// <summary>
    /// What a held-back call gets when its turn comes, because its tool has changed during the pause.
    /// </summary>
    public AttemptOutcome? Refusal { get; set; }

    /// <summary>What the call's sub-agent threw as it resumed, if that left it paused as it was.</summary>
    public Exception? ResumeFailure { get; set; }

    public bool CanRun => Result is null && Progress.Pending is null;

    /// <summary>Whether the call waits for a decision, itself or inside its sub-agent.</summary>
    public bool IsWaiting => Progress.Pending is not null || Progress.Agent is not null;

    public bool IsIdempotent => Tool is { Hints: { Idempotent: true } or { ReadOnly: true } };

    /// <summary>
    /// An approval is for one execution, and a sub-agent's own tools have run, so neither a retry nor middleware may
    /// repeat these, whatever a server hints.
    /// </summary>
    public bool RunsOnce => Progress.Approved || Tool is { Binding.MakesCalls: true };

    /// <summary>Takes a model's call in, with a unique id and arguments that any provider accepts back.</summary>
    public static CallSlot Open(ToolCall sent, HashSet<string> takenIds, RunContext context)
    {
        string id = HistoryRepair.ClaimId(sent.Id, takenIds);
        if (sent.HasObjectArguments)
        {
            return new CallSlot(sent.With(id, sent.Arguments), context) { Sent = sent };
        }

        // Models send nothing, null, or the object inside a string.
        ReadOnlyMemory<byte> arguments = JsonLookup.AsString(sent.Arguments.Span) is { } inner
            ? Encoding.UTF8.GetBytes(inner)
            : CallArguments.Normalize(sent.Arguments);
        if (JsonSyntax.IsObject(arguments.Span))
        {
            return new CallSlot(sent.With(id, arguments), context) { Sent = sent };
        }

        return new CallSlot(sent.With(id, CallArguments.None), context)
        {
            Sent = sent,
            UnusableArguments = sent.Arguments,
        };
    }

    /// <summary>Takes a call up again after a pause.</summary>
    /// <exception cref="ResumeException">What waits for a decision cannot go on in this workflow.</exception>
    public static CallSlot Restore(
        ToolCall call,
        CallProgress progress,
        IReadOnlyList<ToolResultPart> results,
        RunContext context)
    {
        var slot = new CallSlot(call, context)
        {
            Tool = context.Agent.Tools.Find(call.Name),
            Progress = progress,
            Started = progress.Agent is not null,
            Result = results.FirstOrDefault(result => result.CallId == call.Id),
        };
        if (slot.Result is null && slot.IsWaiting)
        {
            slot.CheckResumable();
        }

        return slot;
    }

    /// <summary>Stores the result, and only then tells anyone.</summary>
    public async ValueTask FinishAsync(ToolResult result, Exception? failure = null)
    {
        Context.Progress.MarkActed();
        string[]? foundTools = result.IsError ? null : Tool?.Binding.FindTools(Call.Arguments);
        Result = result.ToPart(Call, foundTools);
        if (IsWaiting)
        {
            Progress = Progress with { Pending = null, Agent = null };
        }

        await Context.Run.Journal.AddResultAsync(Result, Context.IsHidden).ConfigureAwait(false);
        RunEvent finished = result.IsError
            ? new ToolFailed(Call, result, failure, Progress.Rejected)
            : new ToolCompleted(Call, result);
        await Context.EmitAsync(finished).ConfigureAwait(false);
    }

    /// <summary>Ends a call that would have to wait through a pause, and cannot.</summary>
    public ValueTask RefuseToWaitAsync()
    {
        var cause = new InvalidOperationException(
            $"A run cannot pause at a call to '{Call.Name}', because only model middleware supplied that tool. "
            + "List it in a scope, or set an Approver.");
        return FinishAsync(ToolResult.FromError("The call was not run, because it cannot wait for a decision."), cause);
    }

    private void CheckResumable()
    {
        if (Tool is null)
        {
            throw new ResumeException(
                $"The run paused at a call to '{Call.Name}', and this workflow has no such tool there.");
        }

        // What the person was shown must be what runs.
        ToolCall shown = Progress.Pending?.Call ?? Call;
        if (shown.Name != Call.Name || !shown.Arguments.Span.SequenceEqual(Call.Arguments.Span))
        {
            throw ResumeException.Damaged();
        }

        if (Progress.Agent is not { } agent)
        {
            return;
        }

        if (Tool.Binding.ResumableShape is not { } shape)
        {
            throw new ResumeException(
                $"The run paused inside the sub-agent '{Call.Name}', which is a plain tool in this workflow.");
        }

        Frame frame = agent.Frame ?? throw ResumeException.Damaged();
        frame.CheckShape(shape);
    }
}
