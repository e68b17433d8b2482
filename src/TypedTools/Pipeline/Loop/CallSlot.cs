namespace TypedTools;

/// <summary>One call on its way to a result.</summary>
internal sealed class CallSlot(ToolCall call, RunContext context)
{
    public ToolCall Call { get; } = call;

    public RunContext Context { get; } = context;

    /// <summary>The arguments as the model sent them, if they were not a JSON object and so could not enter the history.</summary>
    public ReadOnlyMemory<byte>? Unusable { get; init; }

    public Tool? Tool { get; set; }

    public CallProgress Progress { get; set; } = CallProgress.None;

    public bool Started { get; set; }

    public ToolResultPart? Result { get; set; }

    public bool CanRun => Result is null && Progress.Pending is null;

    public bool IsIdempotent => Tool is { Hints: { Idempotent: true } or { ReadOnly: true } };

    /// <summary>An approval is for one execution, and a sub-agent's own tools have run, so neither a retry nor middleware may repeat these, whatever a server hints.</summary>
    public bool RunsOnce => Progress.Approved || Tool?.Binding is AgentBinding;

    /// <summary>Stores the result, and only then tells anyone.</summary>
    public async ValueTask FinishAsync(ToolResult result, Exception? failure = null)
    {
        Context.Acted.Set();
        Result = result.ToPart(Call);
        Progress = Progress is { Pending: null, Agent: null } ? Progress : Progress with { Pending = null, Agent = null };
        await Context.Run.Journal.AddResultAsync(Result, Context.IsHidden).ConfigureAwait(false);
        await Context.EmitAsync(result.IsError ? new ToolFailed(Call, result, failure, Progress.Rejected) : new ToolCompleted(Call, result)).ConfigureAwait(false);
    }
}
