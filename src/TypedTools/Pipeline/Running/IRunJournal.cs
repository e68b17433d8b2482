namespace TypedTools;

/// <summary>
/// Stores a run as it happens. Writes take no token: what has happened is stored even if the run is cancelled.
/// </summary>
/// <remarks>
/// <c>hidden</c> marks what happens in a silent scope or a sub-agent, and so stays out of the history.
/// </remarks>
internal interface IRunJournal
{
    /// <summary>Whether a write has failed. Nothing more may run then.</summary>
    bool HasFailed { get; }

    ValueTask AddMessageAsync(Message message);

    ValueTask AddDecisionAsync(Decision decision, ToolCall call);

    ValueTask AddStartAsync(ToolCall call, bool hidden);

    ValueTask AddResultAsync(ToolResultPart result, bool hidden);

    /// <summary>Names the message that gathers the results added since the last message.</summary>
    void CloseRound(Message results);

    /// <summary>Stores whatever makes the stored history equal to this one.</summary>
    ValueTask SetHistoryAsync(IReadOnlyList<Message> history);
}
