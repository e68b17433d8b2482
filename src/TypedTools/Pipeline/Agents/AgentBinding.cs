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
        if (!input.TryRead(CallArguments.Normalize(arguments), out Message? request, out string? error))
        {
            return ToolResult.FromError(error);
        }

        if (context.Host is ToolAttempt attempt)
        {
            return await JoinAsync(attempt, new Conversation(request), cancellationToken).ConfigureAwait(false);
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
        Conversation request,
        CancellationToken cancellationToken)
    {
        CallSlot slot = attempt.Slot;
        int maxDepth = slot.Context.Run.Options.MaxAgentDepth;
        if (slot.Context.AgentDepth >= maxDepth)
        {
            return ToolResult.FromError(
                $"The agent was not started: agents may nest only {maxDepth} deep. Do the work yourself.");
        }

        // Another tool's code that calls this one cannot be resumed half-way, so only the called tool itself may pause.
        bool mayPause = slot.Tool?.Binding == this && slot.CanWait;
        Conversation start = mayPause && slot.Progress.Agent is { } paused ? paused : Runner.Begin(request);
        RunContext inner = slot.Context.ForAgent(
            start,
            runEvent => attempt.EmitAsync(new AgentEvent(slot.Call, runEvent)),
            cancellationToken);
        Conversation result = await RunTrace.EnterAsync(step, start, inner, slot.Call.Name).ConfigureAwait(false);
        if (mayPause && result.Frame is not null)
        {
            attempt.PausedAgent = result;
        }

        return ToResult(result);
    }
}
