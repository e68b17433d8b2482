namespace TypedTools;

// Each helper reads only the history, so it gives the same answer in any process and on any run.
public sealed partial class Conversation
{
    /// <summary>Whether the model gave its latest answer without calling a tool first.</summary>
    public bool NoToolsCalled => Messages is not ([.., { Role: MessageRole.Tool }] or [.., { ToolCalls.Count: > 0 }] or [.., { Role: MessageRole.Tool }, { Role: MessageRole.Assistant }]);

    /// <summary>Whether a call to this tool has succeeded since the user last asked. A refused, rejected or failed call does not count.</summary>
    public bool WasCalled(string toolName) => SucceededSince(toolName, Math.Max(TurnStart(1), 0));

    /// <summary>Whether the user has asked at least this many times, and no call to this tool succeeded in the last so many turns.</summary>
    public bool NotCalledForTurns(string toolName, int turns)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(turns, 1);
        return TurnStart(turns) is >= 0 and int start && !SucceededSince(toolName, start);
    }

    /// <summary>Whether the latest turn took the number of messages to or past a multiple of <paramref name="count"/>.</summary>
    public bool EveryMessages(int count) => PassedMultiple(count, _ => 1);

    /// <summary>Whether the latest turn took the tokens spent on the history's replies to or past a multiple of <paramref name="count"/>.</summary>
    public bool EveryTokens(long count) => PassedMultiple(count, message => message.Usage.TotalTokens);

    /// <summary>Returns this conversation with text added to the user's last request.</summary>
    /// <exception cref="InvalidOperationException">There is no user message.</exception>
    public Conversation AppendToLastRequest(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        int index = TurnStart(1);
        if (index < 0)
        {
            throw new InvalidOperationException("The conversation has no user message to append to.");
        }

        Message[] history = [.. Messages];
        history[index] = history[index].WithParts([.. history[index].Parts, "\n\n" + text]);
        return WithHistory(history);
    }

    /// <summary>Returns this conversation with its leading system messages and as many of its latest whole turns as fit. A call is never parted from its result.</summary>
    /// <param name="maxMessages">The most to keep, besides leading system messages. If the latest turn alone is longer, its request stays with as much of its end as fits, and always with its last exchange.</param>
    public Conversation Trim(int maxMessages)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxMessages, 1);
        int lead = Messages.TakeWhile(message => message.Role == MessageRole.System).Count();
        int cut = Messages.Length - maxMessages;
        if (cut <= lead)
        {
            return this;
        }

        if (Array.FindIndex(Messages, cut, BeginsTurn) is >= 0 and int turn)
        {
            return WithHistory([.. Messages[..lead], .. Messages[turn..]]);
        }

        int request = TurnStart(1);
        int tail = Array.FindIndex(Messages, request < 0 ? cut : cut + 1, message => message.Role != MessageRole.Tool);
        tail = tail >= 0 ? tail : Math.Max(Array.FindLastIndex(Messages, message => message.Role != MessageRole.Tool), Math.Max(request + 1, lead));
        return WithHistory([.. Messages[..lead], .. request < 0 ? [] : Messages[request..(request + 1)], .. Messages[tail..]]);
    }

    /// <summary>The index of the request that began a turn, counting back from 1 for the latest; -1 if there are fewer.</summary>
    private int TurnStart(int turnsBack)
    {
        for (int i = Messages.Length - 1; i >= 0; i--)
        {
            if (BeginsTurn(Messages[i]) && --turnsBack == 0)
            {
                return i;
            }
        }

        return -1;
    }

    private bool SucceededSince(string toolName, int start)
    {
        ArgumentNullException.ThrowIfNull(toolName);
        return Messages.Skip(start).Any(message => message.ToolResults.Any(result => result.Name == toolName && !result.IsError));
    }

    // The stretch reaches back to the same point of the turn before, so a check misses no multiple whether it stands before or after the model.
    private bool PassedMultiple(long count, Func<Message, long> weigh)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        int latest = TurnStart(1);
        int start = latest == Messages.Length - 1 ? TurnStart(2) + 1 : Math.Max(latest, 0);
        return Messages.Sum(weigh) / count > Messages.Take(start).Sum(weigh) / count;
    }
}
