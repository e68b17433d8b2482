namespace TypedTools;

/// <summary>Closes the calls of a pause whose history is being replaced.</summary>
/// <remarks>Left open, they would later pass for calls that were interrupted, and may have taken effect.</remarks>
internal static class AbandonedPause
{
    /// <summary>Gives a result to each open call of the pause that the new history holds without one.</summary>
    public static Message[] CloseCalls(Conversation paused, Message[] history)
    {
        // A pause inside a silent scope has no open call in the history.
        int start = ToolRound.OpenRoundStart(paused.Messages);
        if (start == paused.Messages.Length)
        {
            return history;
        }

        IReadOnlyList<ToolCall> calls = paused.Messages[start].ToolCalls;
        IReadOnlyList<CallProgress> progress = InnermostFrame(paused).Calls;
        List<ToolResultPart> closings = [];
        for (int i = 0; i < calls.Count; i++)
        {
            if (IsOpen(calls[i], history) && IsOpen(calls[i], paused.Messages))
            {
                // A sub-agent that paused has done part of its work.
                bool hasStarted = progress.ElementAtOrDefault(i)?.Agent is not null;
                closings.Add(HistoryRepair.Close(calls[i], hasStarted ? PendingCall.GivenUp : HistoryRepair.NotRun));
            }
        }

        return closings.Count == 0 ? history : [.. HistoryRepair.Repair([.. history, Message.Tool(closings)])];
    }

    private static bool IsOpen(ToolCall call, Message[] history) =>
        history.Any(message => message.ToolCalls.Any(each => each.Id == call.Id))
        && !history.Any(message => message.ToolResults.Any(result => result.CallId == call.Id));

    private static Frame InnermostFrame(Conversation paused)
    {
        Frame frame = paused.Frame!;
        while (frame.Inner is not null)
        {
            frame = frame.Inner;
        }

        return frame;
    }
}
