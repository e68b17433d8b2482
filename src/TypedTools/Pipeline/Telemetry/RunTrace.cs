using System.Diagnostics;

namespace TypedTools;

/// <summary>The <c>invoke_agent</c> span and the duration of a run or a sub-agent.</summary>
internal sealed class RunTrace : OperationTrace
{
    private RunTrace(string? name, RunOptions options)
        : base("invoke_agent", name, ActivityKind.Internal, Instruments.RunDuration, default, options)
    {
        AddDimension("gen_ai.agent.name", name);
    }

    public static ValueTask<Conversation> EnterAsync(Step step, Conversation start, RunContext context, string? name) =>
        IsWanted(Instruments.RunDuration)
            ? TraceAsync(step, start, context, name)
            : step.EnterAsync(start, context, start.Frame);

    private static async ValueTask<Conversation> TraceAsync(
        Step step,
        Conversation start,
        RunContext context,
        string? name)
    {
        using var trace = new RunTrace(name, context.Run.Options);
        Usage before = context.Run.Usage;
        try
        {
            Conversation result = await step.EnterAsync(start, context, start.Frame).ConfigureAwait(false);
            trace.AddDimension("typedtools.stop_reason", result.StopReason.ToString());
            return result;
        }
        catch (Exception exception)
        {
            trace.Fail(exception);
            throw;
        }
        finally
        {
            // Sub-agents that run side by side share one total, so only the run reports it. A resumed run reports what
            // it added.
            if (context.AgentDepth == 0)
            {
                trace.ReportUsage(before, after: context.Run.Usage);
            }
        }
    }

    private void ReportUsage(Usage before, Usage after)
    {
        decimal? cost = after.Cost - (before.Cost ?? 0);
        Span?.SetTag("gen_ai.usage.input_tokens", after.InputTokens - before.InputTokens);
        Span?.SetTag("gen_ai.usage.output_tokens", after.OutputTokens - before.OutputTokens);
        Span?.SetTag("typedtools.usage.cost", (double?)cost);
    }
}
