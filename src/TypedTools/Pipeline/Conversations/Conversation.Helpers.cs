namespace TypedTools;

// Each helper reads only the history, so it gives the same answer in any process and on any run.
public sealed partial class Conversation
{
    /// <summary>Whether the model gave its latest answer without calling a tool first.</summary>
    public bool NoToolsCalled => Messages switch
    {
        [.., { Role: MessageRole.Tool }] => false,
        [.., { ToolCalls.Count: > 0 }] => false,
        [.., { Role: MessageRole.Tool }, { Role: MessageRole.Assistant }] => false,
        _ => true,
    };

    /// <summary>
    /// Whether a call to this tool has succeeded since the user last asked.
    /// A refused, rejected or failed call does not count.
    /// </summary>
    public bool WasCalled(string toolName) => SucceededSince(toolName, Math.Max(TurnStart(1), 0));

    /// <summary>
    /// Whether the user has asked at least this many times,
    /// and no call to this tool succeeded in the last so many turns.
    /// </summary>
    public bool NotCalledForTurns(string toolName, int turns)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(turns, 1);
        int start = TurnStart(turns);
        return start >= 0 && !SucceededSince(toolName, start);
    }

    /// <summary>
    /// Whether the latest turn took the number of messages to or past a multiple of <paramref name="count"/>.
    /// </summary>
    public bool EveryMessages(int count) => PassedMultiple(count, _ => 1);

    /// <summary>
    /// Whether the latest turn took the tokens spent on the history's replies to or past a multiple of
    /// <paramref name="count"/>.
    /// </summary>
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

    /// <summary>
    /// Returns this conversation with its leading system messages and as many of its latest whole turns as fit. A call
    /// is never parted from its result.
    /// </summary>
    /// <param name="maxMessages">
    /// The most to keep, besides leading system messages. If the latest turn alone is longer, its request stays with as
    /// much of its end as fits, and always with its last exchange.
    /// </param>
    public Conversation Trim(int maxMessages)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxMessages, 1);
        int lead = Messages.TakeWhile(message => message.Role == MessageRole.System).Count();
        int cut = Messages.Length - maxMessages;
        if (cut <= lead)
        {
            return this;
        }

        if (StopReason == StopReason.Paused)
        {
            // The results that close its calls count too.
            return WithHistory(Messages).Trim(maxMessages);
        }

        int firstWholeTurn = Array.FindIndex(Messages, cut, BeginsTurn);
        Message[] kept = firstWholeTurn >= 0 ? Messages[firstWholeTurn..] : ShortenLatestTurn(lead, cut);
        return WithHistory([.. Messages[..lead], .. kept]);
    }

    /// <summary>The latest request, if there is one, and as much of the end of the history as fits beside it.</summary>
    private Message[] ShortenLatestTurn(int lead, int cut)
    {
        int request = TurnStart(1);
        int earliest = request < 0 ? cut : cut + 1;
        int tail = Array.FindIndex(Messages, earliest, message => message.Role != MessageRole.Tool);
        if (tail < 0)
        {
            int lastExchange = Array.FindLastIndex(Messages, message => message.Role != MessageRole.Tool);
            tail = Math.Max(lastExchange, Math.Max(request + 1, lead));
        }

        return request < 0 ? Messages[tail..] : [Messages[request], .. Messages[tail..]];
    }

    /// <summary>
    /// The index of the request that began a turn, counting back from 1 for the latest; -1 if there are fewer.
    /// </summary>
    private int TurnStart(int turnsBack)
    {
        for (int i = Messages.Length - 1; i >= 0; i--)
        {
            if (!BeginsTurn(Messages[i]))
            {
                continue;
            }

            turnsBack--;
            if (turnsBack == 0)
            {
                return i;
            }
        }

        return -1;
    }

    private bool SucceededSince(string toolName, int start)
    {
        ArgumentNullException.ThrowIfNull(toolName);
        return Messages
            .Skip(start)
            .SelectMany(message => message.ToolResults)
            .Any(result => result.Name == toolName && !result.IsError);
    }

    // The stretch reaches back to the same point of the turn before, so a check misses no multiple whether it stands
    // before or after the model.
    private bool PassedMultiple(long count, Func<Message, long> weigh)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        int latest = TurnStart(1);
        int start = latest == Messages.Length - 1 ? TurnStart(2) + 1 : Math.Max(latest, 0);
        long multiplesNow = Messages.Sum(weigh) / count;
        long multiplesBefore = Messages.Take(start).Sum(weigh) / count;
        return multiplesNow > multiplesBefore;
    }
}
