namespace TypedTools;

/// <summary>Makes any history fit to send: each call has object arguments, and one result in the message right after it.</summary>
internal static class HistoryRepair
{
    public const string Interrupted = "The call was interrupted and its outcome is unknown. It may or may not have taken effect.";

    public const string NotRun = "The call was not run.";

    /// <summary>Returns the same list if it is sound. A result that answers no call is dropped.</summary>
    public static IReadOnlyList<Message> Repair(IReadOnlyList<Message> history, string unanswered = Interrupted) =>
        IsSound(history) ? history : Rebuild(history, unanswered);

    public static ToolResultPart Close(ToolCall call, string reason) => new(call.Id, call.Name, [reason], isError: true);

    /// <summary>Claims an id that is not in <paramref name="taken"/>, as close to the given one as possible.</summary>
    public static string ClaimId(string id, HashSet<string> taken)
    {
        string claimed = id.Length > 0 ? id : $"call_{Guid.NewGuid():N}";
        for (int suffix = taken.Count + 1; !taken.Add(claimed); suffix++)
        {
            claimed = $"{id}_{suffix}";
        }

        return claimed;
    }

    private static bool IsSound(IReadOnlyList<Message> history)
    {
        for (int i = 0; i < history.Count; i++)
        {
            IReadOnlyList<ToolCall> calls = history[i].ToolCalls;
            if (history[i].Role == MessageRole.Tool || (calls.Count > 0 && (++i == history.Count || !Answers(history[i].ToolResults, calls))))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Answers(IReadOnlyList<ToolResultPart> results, IReadOnlyList<ToolCall> calls)
    {
        if (results.Count != calls.Count)
        {
            return false;
        }

        HashSet<string>? ids = calls.Count > 1 ? [] : null;
        for (int i = 0; i < calls.Count; i++)
        {
            if (calls[i].Id.Length == 0 || results[i].CallId != calls[i].Id || !calls[i].HasObjectArguments || ids?.Add(calls[i].Id) == false)
            {
                return false;
            }
        }

        return true;
    }

    private static List<Message> Rebuild(IReadOnlyList<Message> history, string unanswered)
    {
        ToolResultPart?[][] results = MatchResults(history);
        var repaired = new List<Message>(history.Count + 1);
        for (int i = 0; i < history.Count; i++)
        {
            if (results[i].Length > 0)
            {
                AddExchange(repaired, history[i], results[i], unanswered);
            }
            else if (history[i].Role != MessageRole.Tool)
            {
                repaired.Add(history[i]);
            }
        }

        return repaired;
    }

    // Ids may repeat across turns, so a result goes to the latest message that still waits for its id.
    private static ToolResultPart?[][] MatchResults(IReadOnlyList<Message> history)
    {
        var results = new ToolResultPart?[history.Count][];
        var waiting = new Dictionary<string, Stack<Action<ToolResultPart>>>();
        for (int i = 0; i < history.Count; i++)
        {
            IReadOnlyList<ToolCall> calls = history[i].ToolCalls;
            ToolResultPart?[] slots = results[i] = new ToolResultPart?[calls.Count];
            for (int call = calls.Count - 1; call >= 0; call--)
            {
                int slot = call;
                waiting.TryAdd(calls[call].Id, []);
                waiting[calls[call].Id].Push(result => slots[slot] = result);
            }

            foreach (ToolResultPart result in history[i].ToolResults)
            {
                if (waiting.TryGetValue(result.CallId, out Stack<Action<ToolResultPart>>? open) && open.TryPop(out Action<ToolResultPart>? fill))
                {
                    fill(result);
                }
            }
        }

        return results;
    }

    private static void AddExchange(List<Message> repaired, Message message, ToolResultPart?[] results, string unanswered)
    {
        HashSet<string> ids = [];
        Message sound = message.MapCalls(call => call.With(ClaimId(call.Id, ids), call.HasObjectArguments ? call.Arguments : CallArguments.None));
        repaired.Add(sound);
        repaired.Add(Message.Tool(sound.ToolCalls.Select((call, index) => results[index] switch
        {
            null => Close(call, unanswered),
            { } result when result.CallId == call.Id => result,
            { } result => new ToolResultPart(call.Id, call.Name, result.Content, result.IsError) { ProviderData = result.ProviderData },
        })));
    }
}
