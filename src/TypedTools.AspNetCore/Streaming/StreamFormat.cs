using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>
/// Decides which of a run's events a client sees. A protocol says how each is written.
/// One instance serves one response.
/// </summary>
/// <param name="paused">The thread that this turn resumes, if it does.</param>
internal abstract class StreamFormat(Conversation? paused)
{
    private readonly List<ToolCall> _awaited = [.. paused?.Pending.Select(pending => pending.Call) ?? []];

    public SseWriter Sse { get; } = new();

    /// <summary>Sets the protocol's headers and writes its first event.</summary>
    public abstract void Begin(IHeaderDictionary headers);

    public abstract void Fail(Problem problem);

    public void Write(RunEvent runEvent)
    {
        if (runEvent.IsSilent)
        {
            WriteInner(runEvent);
        }
        else
        {
            WriteVisible(runEvent);
        }
    }

    protected abstract void Delta(string kind, string text);

    protected virtual void ReplyEnded()
    {
    }

    protected abstract void Calls(IReadOnlyList<ToolCall> calls);

    protected virtual void Started(ToolCall call)
    {
    }

    protected abstract void Progress(ToolCall call, ToolProgress progress);

    protected abstract void Result(ToolCall call, ToolResult result, bool rejected);

    protected abstract void Retry();

    protected abstract void Done(Conversation result);

    private void WriteVisible(RunEvent runEvent)
    {
        switch (runEvent)
        {
            case TextDelta delta:
                Delta("text", delta.Text);
                break;
            case ReasoningDelta delta:
                Delta("reasoning", delta.Text);
                break;
            case UsageReported:
                ReplyEnded();
                break;
            case ToolCallsReady ready:
                Calls(ready.Calls);
                break;
            case ToolStarted started:
                Started(started.Call);
                break;
            case ToolProgressed progressed:
                Progress(progressed.Call, progressed.Progress);
                break;
            case ToolCompleted completed:
                Result(completed.Call, completed.Result, rejected: false);
                break;
            case ToolFailed failed:
                Result(failed.Call, failed.Result, failed.WasRejected);
                break;
            case StepRetried or OutputRejected:
                Retry();
                break;
            case AgentEvent agent:
                WriteInner(agent.Inner);
                break;
            case RunCompleted completed:
                Done(completed.Conversation);
                break;
        }
    }

    // The work of a sub-agent or a silent scope stays out of the stream, as it stays out of the history.
    // Only a call that the client was asked about gets its result.
    private void WriteInner(RunEvent inner)
    {
        switch (inner)
        {
            case AgentEvent agent:
                WriteInner(agent.Inner);
                break;
            case ToolCompleted or ToolFailed:
                WriteIfAwaited((ToolEvent)inner);
                break;
        }
    }

    private void WriteIfAwaited(ToolEvent outcome)
    {
        // Once only, since a model may use an id again.
        ToolCall call = outcome.Call;
        int removed = _awaited.RemoveAll(awaited => awaited.Id == call.Id && awaited.Name == call.Name);
        if (removed > 0)
        {
            WriteVisible(outcome);
        }
    }
}
