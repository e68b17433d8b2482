using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace TypedTools.AspNetCore;

/// <summary>A turn as the AI SDK's UI message stream.</summary>
/// <param name="paused">
/// The thread that this turn resumes, if it does.
/// The client holds its open calls, and would run one of its own again if told of it again.
/// </param>
internal sealed class AiSdkFormat(Conversation? paused = null) : StreamFormat(paused)
{
    private readonly IReadOnlyList<PendingCall> _asked = paused?.Pending ?? [];
    private readonly HashSet<string> _clientHolds = paused is null ? [] : OpenCallIds(paused);
    private readonly List<ToolCall> _unfinished = [];
    private bool _inStep;
    private bool _stepHasCalls;
    private string? _openKind;
    private string _openId = "";
    private int _blocks;

    public override void Begin(IHeaderDictionary headers)
    {
        headers["x-vercel-ai-ui-message-stream"] = "v1";
        Sse.Event("start");
    }

    public override void Fail(Problem problem)
    {
        CloseBlock();
        Sse.Event("error", json => json.WriteString("errorText", problem.Detail));
        End();
    }

    protected override void Delta(string kind, string text)
    {
        if (_openKind != kind)
        {
            OpenStep();
            _blocks++;
            _openKind = kind;
            _openId = _blocks.ToString(CultureInfo.InvariantCulture);
            Sse.Event($"{kind}-start", WriteBlockId);
        }

        Sse.Event($"{kind}-delta", json =>
        {
            WriteBlockId(json);
            json.WriteString("delta", text);
        });
    }

    protected override void ReplyEnded() => CloseBlock();

    protected override void Calls(IReadOnlyList<ToolCall> calls)
    {
        OpenStep();
        _stepHasCalls = true;
        _unfinished.AddRange(calls);
    }

    // A call is announced only now, because one that turns out to wait belongs in another step.
    protected override void Started(ToolCall call)
    {
        if (!_clientHolds.Contains(call.Id))
        {
            Announce(call, call.Arguments);
        }
    }

    protected override void Progress(ToolCall call, ToolProgress progress) => Notice("data-tool-progress", json =>
    {
        json.WriteString("toolCallId", call.Id);
        json.WriteProgress(progress);
    });

    protected override void Result(ToolCall call, ToolResult result, bool rejected)
    {
        // A refused call never starts, and the client fails on a result for a call that it does not hold.
        Started(call);
        _unfinished.RemoveAll(open => open.Id == call.Id);
        bool denied = rejected && _asked.Any(asked => asked.Call.Id == call.Id);
        if (denied)
        {
            Sse.Event("tool-output-denied", json => json.WriteString("toolCallId", call.Id));
            return;
        }

        Sse.Event(result.IsError ? "tool-output-error" : "tool-output-available", json =>
        {
            json.WriteString("toolCallId", call.Id);
            AiSdkHistory.WriteOutput(json, result.Text, result.IsError);
        });
    }

    protected override void Retry()
    {
        CloseBlock();
        Notice("data-retry", _ => { });
    }

    protected override void Done(Conversation result)
    {
        CloseBlock();

        // The client sends its answers once every call of the last step has one,
        // so calls that only wait their turn stay in the step before.
        _unfinished.RemoveAll(open => result.Pending.Any(pending => pending.Call.Id == open.Id));
        if (_unfinished.Count > 0)
        {
            _unfinished.ForEach(Started);
            OpenStep();
        }

        foreach (PendingCall pending in result.Pending.Where(IsNew))
        {
            Ask(pending);
        }

        CloseStep();
        Sse.Event("finish", json =>
        {
            json.WriteString("finishReason", FinishReason(result.StopReason));
            json.WritePropertyName("messageMetadata");
            json.WriteObject(() => json.WriteOutcome(result));
        });
        End();
    }

    private static HashSet<string> OpenCallIds(Conversation paused)
    {
        IEnumerable<ToolCall> pendingCalls = paused.Pending.Select(pending => pending.Call);
        IEnumerable<ToolCall> lastRound = paused.History.TakeLast(2).SelectMany(message => message.ToolCalls);
        return [.. pendingCalls.Concat(lastRound).Select(call => call.Id)];
    }

    private static string FinishReason(StopReason reason) => reason switch
    {
        StopReason.Completed => "stop",
        StopReason.Paused => "tool-calls",
        StopReason.MaxTokens => "length",
        StopReason.ContentFilter or StopReason.Refusal => "content-filter",
        _ => "other",
    };

    private bool IsNew(PendingCall pending) => !_asked.Any(asked => asked.Id == pending.Id);

    private void Ask(PendingCall pending)
    {
        Announce(pending.Call, pending.Arguments, forClient: pending.Kind == PendingKind.Result);
        if (pending.Kind == PendingKind.Approval)
        {
            Sse.Event("tool-approval-request", json =>
            {
                json.WriteString("approvalId", pending.Id);
                json.WriteString("toolCallId", pending.Call.Id);
            });
        }
    }

    private void Announce(ToolCall call, ReadOnlyMemory<byte> arguments, bool forClient = false)
    {
        _clientHolds.Add(call.Id);
        Sse.Event("tool-input-available", json =>
        {
            json.WriteString("toolName", call.Name);
            AiSdkHistory.WriteInput(json, call, arguments, forClient);
        });
    }

    private void Notice(string type, Action<Utf8JsonWriter> writeData) => Sse.Event(type, json =>
    {
        json.WriteBoolean("transient", true);
        json.WritePropertyName("data");
        json.WriteObject(() => writeData(json));
    });

    // A step is one reply and its calls' results.
    // A resumed turn opens none until the model speaks, so its results land in the paused step.
    private void OpenStep()
    {
        CloseBlock();
        if (!_inStep || _stepHasCalls)
        {
            CloseStep();
            Sse.Event("start-step");
            _inStep = true;
            _stepHasCalls = false;
        }
    }

    private void CloseStep()
    {
        if (_inStep)
        {
            Sse.Event("finish-step");
        }
    }

    private void CloseBlock()
    {
        if (_openKind is not null)
        {
            Sse.Event($"{_openKind}-end", WriteBlockId);
            _openKind = null;
        }
    }

    private void WriteBlockId(Utf8JsonWriter json) => json.WriteString("id", _openId);

    private void End() => Sse.Raw("data: [DONE]\n\n"u8);
}
