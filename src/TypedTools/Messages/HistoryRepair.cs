namespace TypedTools;

/// <summary>
/// Makes any history fit to send: each call has object arguments, and one result in the message right after it.
/// </summary>
internal static class HistoryRepair
{
    public const string Interrupted =
        "The call was interrupted and its outcome is unknown. It may or may not have taken effect.";

    public const string NotRun = "The call was not run.";

    /// <summary>Returns the same list if it is sound. A result that answers no call is dropped.</summary>
    public static IReadOnlyList<Message> Repair(IReadOnlyList<Message> history, string unanswered = Interrupted) =>
        IsSound(history) ? history : Rebuild(history, unanswered);

    public static ToolResultPart Close(ToolCall call, string reason) =>
        new(call.Id, call.Name, [reason], isError: true);

    /// <summary>Claims an id that is not in <paramref name="taken"/>, as close to the given one as possible.</summary>
    public static string ClaimId(string id, HashSet<string> taken)
    {
        string claimed = id.Length > 0 ? id : $"call_{Guid.NewGuid():N}";
        for (int suffix = taken.Count + 1; taken.Contains(claimed); suffix++)
        {
            claimed = $"{id}_{suffix}";
        }

        taken.Add(claimed);
        return claimed;
    }

    private static bool IsSound(IReadOnlyList<Message> history)
    {
        for (int i = 0; i < history.Count; i++)
        {
            if (history[i].Role == MessageRole.Tool)
            {
                return false;
            }

            IReadOnlyList<ToolCall> calls = history[i].ToolCalls;
            if (calls.Count == 0)
            {
                continue;
            }

            // The next message belongs to this one, as its results.
            i++;
            if (i == history.Count || !Answers(history[i].ToolResults, calls))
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
            ToolCall call = calls[i];
            if (call.Id.Length == 0 || results[i].CallId != call.Id || !call.HasObjectArguments)
            {
                return false;
            }

            if (ids is not null)
            {
                bool isUnique = ids.Add(call.Id);
                if (!isUnique)
                {
                    return false;
                }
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
            var slots = new ToolResultPart?[calls.Count];
            results[i] = slots;
            for (int call = calls.Count - 1; call >= 0; call--)
            {
                int slot = call;
                waiting.TryAdd(calls[call].Id, []);
                waiting[calls[call].Id].Push(result => slots[slot] = result);
            }

            foreach (ToolResultPart result in history[i].ToolResults)
            {
                if (waiting.GetValueOrDefault(result.CallId) is { Count: > 0 } unanswered)
                {
                    Action<ToolResultPart> fill = unanswered.Pop();
                    fill(result);
                }
            }
        }

        return results;
    }

    private static void AddExchange(
        List<Message> repaired,
        Message message,
        ToolResultPart?[] results,
        string unanswered)
    {
        HashSet<string> ids = [];
        Message sound = message.MapCalls(call => RepairCall(call, ids));
        IEnumerable<ToolResultPart> answers =
            sound.ToolCalls.Select((call, index) => ResultFor(call, results[index], unanswered));
        repaired.Add(sound);
        repaired.Add(Message.Tool(answers));
    }

    private static ToolCall RepairCall(ToolCall call, HashSet<string> takenIds)
    {
        string id = ClaimId(call.Id, takenIds);
        return call.With(id, call.HasObjectArguments ? call.Arguments : CallArguments.None);
    }

    private static ToolResultPart ResultFor(ToolCall call, ToolResultPart? result, string unanswered)
    {
        if (result is null)
        {
            return Close(call, unanswered);
        }

        if (result.CallId == call.Id)
        {
            return result;
        }

        return new ToolResultPart(call.Id, call.Name, result.Content, result.IsError)
        {
            ProviderData = result.ProviderData,
        };
    }
}
