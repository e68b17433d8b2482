namespace TypedTools;

/// <summary>Stores a run in a thread's log. It mirrors the stored messages, so that it writes only what is new.</summary>
internal sealed class ThreadJournal(TurnWriter writer, ThreadEntry entries, List<Message> stored, string? userId) : IRunJournal
{
    private List<Message> _stored = stored;

    public bool HasFailed => writer.HasFailed;

    public ValueTask AddMessageAsync(Message message)
    {
        _stored.Add(message);
        return writer.WriteAsync(entries.Message(message));
    }

    public ValueTask AddDecisionAsync(Decision decision, ToolCall call) => writer.WriteAsync(entries.Decision(decision, call, userId));

    public ValueTask AddStartAsync(ToolCall call, bool hidden) => writer.WriteAsync(entries.Start(call, hidden));

    public ValueTask AddResultAsync(ToolResultPart result, bool hidden) => writer.WriteAsync(entries.Result(result, hidden));

    public void CloseRound(Message results) => _stored.Add(results);

    public ValueTask SetHistoryAsync(IReadOnlyList<Message> history) => Change(history) is [_] change ? writer.WriteAsync(change) : default;

    /// <summary>Puts a note in place of the refused media of a message that no model has answered. Left there, it would fail every later turn too.</summary>
    public ValueTask WithdrawMediaAsync(Message sent, IReadOnlyList<ContentPart> refused) => _stored is [.., var last] && last == sent && sent.Parts.Any(refused.Contains)
        ? SetHistoryAsync([.. _stored[..^1], sent.WithParts(sent.Parts.Select(part =>
            part is Media media && refused.Contains(media) ? $"[Not sent: {media.FileName ?? "a file"}, which the model could not take.]" : part))])
        : default;

    public ValueTask EndAsync(Conversation result) => writer.EndAsync(result.Frame is null ? Change(result.History) : [entries.Pause(result, _stored)]);

    private ReadOnlyMemory<byte>[] Change(IReadOnlyList<Message> history)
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
