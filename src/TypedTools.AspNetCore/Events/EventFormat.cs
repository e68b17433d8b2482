using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>
/// A turn as plain events. They have the shapes of the history's parts, so a client draws both with the same code.
/// </summary>
internal sealed class EventFormat(Conversation? paused = null) : StreamFormat(paused)
{
    public override void Begin(IHeaderDictionary headers) => Sse.Event("accepted");

    public override void Fail(Problem problem) => Sse.Event("error", problem.WriteFields);

    protected override void Delta(string kind, string text) => Sse.Event(kind, json => json.WriteString("text", text));

    protected override void Calls(IReadOnlyList<ToolCall> calls)
    {
        foreach (ToolCall call in calls)
        {
            Sse.Event("tool-call", json => EventJson.WriteCall(json, call));
        }
    }

    protected override void Started(ToolCall call) => Sse.Event("tool-start", json => json.WriteString("id", call.Id));

    protected override void Progress(ToolCall call, ToolProgress progress) => Sse.Event("tool-progress", json =>
    {
        json.WriteString("id", call.Id);
        json.WriteProgress(progress);
    });

    protected override void Result(ToolCall call, ToolResult result, bool rejected)
    {
        var part = new ToolResultPart(call.Id, call.Name, result.Content, result.IsError);
        Sse.Event("tool-result", json => EventJson.WriteResult(json, part));
    }

    protected override void Retry() => Sse.Event("retry");

    protected override void Done(Conversation result) => Sse.Event("done", json =>
    {
        json.WriteOutcome(result);
        EventJson.WritePending(json, result.Pending);
    });
}
