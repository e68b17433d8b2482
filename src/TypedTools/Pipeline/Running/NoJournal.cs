namespace TypedTools;

/// <summary>The journal of a run that no thread stores.</summary>
internal sealed class NoJournal : IRunJournal
{
    public static NoJournal Instance { get; } = new();

    public bool HasFailed => false;

    public ValueTask AddMessageAsync(Message message) => default;

    public ValueTask AddDecisionAsync(Decision decision, ToolCall call) => default;

    public ValueTask AddStartAsync(ToolCall call, bool hidden) => default;

    public ValueTask AddResultAsync(ToolResultPart result, bool hidden) => default;

    public void CloseRound(Message results)
    {
    }

    public ValueTask SetHistoryAsync(IReadOnlyList<Message> history) => default;
}
