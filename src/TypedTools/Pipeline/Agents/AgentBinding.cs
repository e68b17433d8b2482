using System.Diagnostics.CodeAnalysis;

namespace TypedTools;

/// <summary>Reads a sub-agent's request from a call's arguments, or says what is wrong with them.</summary>
internal delegate bool RequestReader(ReadOnlyMemory<byte> arguments, [NotNullWhen(true)] out Message? request, [NotNullWhen(false)] out string? error);

/// <summary>A step as a tool. In a run it shares the run's limits, usage, rules and events; called directly, it makes a run of its own.</summary>
internal sealed class AgentBinding(Step step, RequestReader read, RunOptions? ownOptions) : ToolBinding
{
    public Step Step { get; } = step;

    public override ToolResult? Validate(ReadOnlyMemory<byte> arguments) => read(CallArguments.Normalize(arguments), out _, out string? error) ? null : ToolResult.FromError(error);

    public override async ValueTask<ToolResult> InvokeAsync(object? target, ReadOnlyMemory<byte> arguments, ToolContext context, CancellationToken cancellationToken)
    {
        if (!read(CallArguments.Normalize(arguments), out Message? request, out string? error))
        {
            return ToolResult.FromError(error);
        }

        if (context.Host is ToolAttempt attempt)
        {
            return await JoinAsync(attempt, new Conversation(request), cancellationToken).ConfigureAwait(false);
        }

        RunOptions options = ownOptions ?? context.Services?.GetService(typeof(RunOptions)) as RunOptions ?? RunOptions.Default;
        options = options with { Services = context.Services ?? options.Services, UserId = context.UserId ?? options.UserId };
        return ToResult(await Step.RunAsync(request, options, cancellationToken).ConfigureAwait(false));
    }

    private static ToolResult ToResult(Conversation result) => result.StopReason switch
    {
        StopReason.Completed => ToolResult.FromText(result.Text),
        StopReason.Paused => ToolResult.FromError($"The agent stopped: its call to '{result.Pending[0].Call.Name}' needs a decision, and was not run."),
        _ => ToolResult.FromError($"The agent stopped early ({result.StopReason}). {result.Text}".TrimEnd()),
    };

    private async ValueTask<ToolResult> JoinAsync(ToolAttempt attempt, Conversation input, CancellationToken cancellationToken)
    {
        CallSlot slot = attempt.Slot;
        RunContext outer = slot.Context;
        if (outer.AgentDepth >= outer.Run.Options.MaxAgentDepth)
        {
            return ToolResult.FromError($"The agent was not started: agents may nest only {outer.Run.Options.MaxAgentDepth} deep. Do the work yourself.");
        }

        RunContext inner = outer.Silenced() with
        {
            Cancellation = cancellationToken,
            Agent = AgentSetup.Default,
            Acted = new ActMark(outer.Acted),
            AgentDepth = outer.AgentDepth + 1,
            Streaming = outer.Streaming,
            Sink = outer.Sink is null ? null : runEvent => attempt.EmitAsync(new AgentEvent(slot.Call, runEvent)),
        };

        // Another tool's code that calls this one cannot be resumed half-way, so only the called tool itself may pause.
        bool mayPause = slot.Tool?.Binding == this;
        Conversation start = mayPause && slot.Progress.Agent is { } paused ? paused : Runner.Begin(input);
        Conversation result = await RunTrace.EnterAsync(Step, start, inner, slot.Call.Name).ConfigureAwait(false);
        if (mayPause && result.Frame is not null)
        {
            attempt.PausedAgent = result;
        }

        return ToResult(result);
    }
}
