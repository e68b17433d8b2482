using System.Diagnostics;
using System.Text;

namespace TypedTools;

/// <summary>The <c>execute_tool</c> span and the duration of one attempt at a call.</summary>
internal sealed class ToolTrace : OperationTrace
{
    private ToolTrace(ToolCall call, RunOptions options)
        : base(
            "execute_tool",
            call.Name,
            ActivityKind.Internal,
            Instruments.ToolDuration,
            new TagList { { "gen_ai.tool.name", call.Name } },
            options)
    {
        Span?.SetTag("gen_ai.tool.call.id", call.Id);
        Span?.SetTag("gen_ai.tool.type", "function");
        ContentSpan?.SetTag("gen_ai.tool.call.arguments", Encoding.UTF8.GetString(call.Arguments.Span));
    }

    public static ValueTask<AttemptOutcome> RunAsync(ToolAttempt attempt) =>
        IsWanted(Instruments.ToolDuration) ? TraceAsync(attempt) : attempt.RunAsync();

    private static async ValueTask<AttemptOutcome> TraceAsync(ToolAttempt attempt)
    {
        using var trace = new ToolTrace(attempt.Slot.Call, attempt.Slot.Context.Run.Options);
        try
        {
            AttemptOutcome outcome = await attempt.RunAsync().ConfigureAwait(false);
            if (outcome.Failure is { } failure)
            {
                trace.Crash(failure);
            }
            else if (attempt.PausedAgent is null)
            {
                trace.Complete(outcome.Result);
            }

            return outcome;
        }
        catch (Exception exception)
        {
            trace.Fail(exception);
            throw;
        }
    }

    private void Complete(ToolResult result)
    {
        ContentSpan?.SetTag("gen_ai.tool.call.result", result.Text);
        if (result.IsError)
        {
            MarkFailed("tool_error", null);
        }
    }

    /// <summary>
    /// The run goes on after a tool throws, so the trace has the whole exception, or a bug could pass unseen.
    /// </summary>
    private void Crash(Exception exception)
    {
        Fail(exception);
        if (exception is not ProviderException)
        {
            Span?.AddException(exception);
        }
    }
}
