namespace TypedTools;

/// <summary>
/// Stores a run in a thread's log. It mirrors the stored messages, so that it writes only what is new.
/// </summary>
internal sealed class ThreadJournal(TurnWriter writer, ThreadEntry entries, List<Message> stored, string? userId)
    : IRunJournal
{
    private List<Message> _stored = stored;

    public bool HasFailed => writer.HasFailed;

    public ValueTask AddMessageAsync(Message message)
    {
        _stored.Add(message);
        return writer.WriteAsync(entries.Message(message));
    }

    public ValueTask AddDecisionAsync(Decision decision, ToolCall call) =>
        writer.WriteAsync(entries.Decision(decision, call, userId));

    public ValueTask AddStartAsync(ToolCall call, bool hidden) => writer.WriteAsync(entries.Start(call, hidden));

    public ValueTask AddResultAsync(ToolResultPart result, bool hidden) =>
        writer.WriteAsync(entries.Result(result, hidden));

    public void CloseRound(Message results) => _stored.Add(results);

    public ValueTask SetHistoryAsync(IReadOnlyList<Message> history)
    {
        ReadOnlyMemory<byte>[] change = ReplaceStored(history);
        return change.Length == 0 ? default : writer.WriteAsync(change);
    }

    /// <summary>
    /// Puts a note in place of the refused media of a message that no model has answered.
    /// Left there, it would fail every later turn too.
    /// </summary>
    public ValueTask WithdrawMediaAsync(Message sent, IReadOnlyList<ContentPart> refused)
    {
        bool isUnanswered = _stored.Count > 0 && _stored[^1] == sent;
        if (!isUnanswered || !sent.Parts.Any(refused.Contains))
        {
            return default;
        }

        Message withNotes = sent.WithParts(sent.Parts.Select(part => NoteIfRefused(part, refused)));
        return SetHistoryAsync([.. _stored[..^1], withNotes]);
    }

    public ValueTask EndAsync(Conversation result)
    {
        if (result.Frame is not null)
        {
            return writer.EndAsync(entries.Pause(result, _stored));
        }

        ReadOnlyMemory<byte>[] change = ReplaceStored(result.History);
        return writer.EndAsync(change);
    }

    private static ContentPart NoteIfRefused(ContentPart part, IReadOnlyList<ContentPart> refused)
    {
        if (part is not Media media || !refused.Contains(media))
        {
            return part;
        }

        string name = media.FileName ?? "a file";
        return new TextPart($"[Not sent: {name}, which the model could not take.]");
    }

    /// <summary>Returns the entry that records the new history, or none if it is the stored one.</summary>
    private ReadOnlyMemory<byte>[] ReplaceStored(IReadOnlyList<Message> history)
    {
        if (history.SequenceEqual(_stored))
        {
            return [];
        }

        ReadOnlyMemory<byte> entry = entries.History(history, _stored);
        _stored = [.. history];
        return [entry];
    }
}
