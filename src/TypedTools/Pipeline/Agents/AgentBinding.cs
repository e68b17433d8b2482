namespace TypedTools;

/// <summary>
/// A step as a tool. In a run it shares the run's limits, usage, rules and events; called directly, it makes a run of
/// its own.
/// </summary>
internal sealed class AgentBinding(Step step, AgentInput input, RunOptions? ownOptions) : ToolBinding
{
    public override bool MakesCalls => true;

    public override string ResumableShape => step.Shape;

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments)
    {
        if (!input.TryRead(CallArguments.Normalize(arguments), out _, out string? error))
        {
            return ToolResult.FromError(error);
        }

        return null;
    }

    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments) =>
        input.Normalize(CallArguments.Normalize(arguments));

    public override async ValueTask<ToolResult> InvokeAsync(
        object? target,
        ReadOnlyMemory<byte> arguments,
        ToolContext context,
        CancellationToken cancellationToken)
    {
        var attempt = context.Host as ToolAttempt;
        if (attempt is { Slot.Progress.Agent: { } paused } && MayPause(attempt.Slot))
        {
            return await JoinAsync(attempt, paused, cancellationToken).ConfigureAwait(false);
        }

        if (!input.TryRead(CallArguments.Normalize(arguments), out Message? request, out string? error))
        {
            return ToolResult.FromError(error);
        }

        if (attempt is not null)
        {
            Conversation start = Runner.Begin(new Conversation(request));
            return await JoinAsync(attempt, start, cancellationToken).ConfigureAwait(false);
        }

        Conversation result = await step
            .RunAsync(request, OptionsOutsideRun(context), cancellationToken)
            .ConfigureAwait(false);
        return ToResult(result);
    }

    private static ToolResult ToResult(Conversation result) => result.StopReason switch
    {
        StopReason.Completed => ToolResult.FromText(result.Text),
        StopReason.Paused => ToolResult.FromError(
            $"The agent stopped: its call to '{result.Pending[0].Call.Name}' needs a decision, and was not run."),
        _ => ToolResult.FromError($"The agent stopped early ({result.StopReason}). {result.Text}".TrimEnd()),
    };

    // Another tool's code that calls this one cannot be resumed half-way, so only the called tool itself may pause.
    private bool MayPause(CallSlot slot) => slot.Tool?.Binding == this && slot.CanWait;

    private RunOptions OptionsOutsideRun(ToolContext context)
    {
        RunOptions options = ownOptions
            ?? context.Services?.GetService(typeof(RunOptions)) as RunOptions
            ?? RunOptions.Default;
        return options with
        {
            Services = context.Services ?? options.Services,
            UserId = context.UserId ?? options.UserId,
        };
    }

    private async ValueTask<ToolResult> JoinAsync(
        ToolAttempt attempt,
        Conversation start,
        CancellationToken cancellationToken)
    {
        CallSlot slot = attempt.Slot;
        int maxDepth = slot.Context.Run.Options.MaxAgentDepth;
        if (slot.Context.AgentDepth >= maxDepth)
        {
            return ToolResult.FromError(
                $"The agent was not started: agents may nest only {maxDepth} deep. Do the work yourself.");
        }

        RunContext inner = slot.Context.ForAgent(
            start,
            runEvent => attempt.EmitAsync(new AgentEvent(slot.Call, runEvent)),
            cancellationToken);
        if (start.Frame is not null)
        {
            attempt.ResumedAgent = inner.Progress;
        }

        try
        {
            Conversation result = await RunTrace.EnterAsync(step, start, inner, slot.Call.Name).ConfigureAwait(false);
            if (result.Frame is not null && MayPause(slot))
            {
                attempt.PausedAgent = result;
            }

            return ToResult(result);
        }
        catch (Exception failure)
        {
            attempt.AgentFailure = failure;
            throw;
        }
    }
}
