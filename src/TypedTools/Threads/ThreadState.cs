using System.Text.Json;

namespace TypedTools;

/// <summary>What a thread's log adds up to.</summary>
internal sealed class ThreadState(string threadId)
{
    // Of the last message's calls, while some still lack a result.
    private readonly Dictionary<string, ToolResultPart> _results = [];
    private readonly HashSet<string> _started = [];
    private IReadOnlyList<ToolCall> _openCalls = [];

    public long Version { get; private set; }

    public ReadOnlyMemory<byte> LastEntry { get; private set; }

    public DateTimeOffset LastWrite { get; private set; }

    /// <summary>The lease of the turn that has not ended, if there is one.</summary>
    public TimeSpan? Lease { get; private set; }

    /// <summary>The whole messages. The results of an open round are not among them yet.</summary>
    public List<Message> Messages { get; private set; } = [];

    public Conversation? Paused { get; private set; }

    /// <summary>The messages, and the results that an open round has so far.</summary>
    public Message[] History => _results.Count == 0 ? [.. Messages] : [.. Messages, GatherResults()];

    /// <summary>A result for each call that has none, saying what is known of it.</summary>
    public IEnumerable<ToolResultPart> ClosingResults() => _openCalls
        .Where(call => !_results.ContainsKey(call.Id))
        .Select(call => HistoryRepair.Close(call, WhyUnanswered(call)));

    public void Apply(IEnumerable<ReadOnlyMemory<byte>> entries)
    {
        Func<string> describeEntry = DescribeNextEntry;
        Action<JsonElement> read = Read;
        foreach (ReadOnlyMemory<byte> entry in entries)
        {
            StoredJson.Read(entry, describeEntry, read);
            Version++;
            LastEntry = entry;
        }
    }

    private string DescribeNextEntry()
    {
        long number = Version + 1;
        return $"Entry {number} of the thread '{threadId}'";
    }
    private string WhyUnanswered(ToolCall call)
    {
        if (Paused is not null)
        {
            return PendingCall.GivenUp;
        }

        return _started.Contains(call.Id) ? HistoryRepair.Interrupted : HistoryRepair.NotRun;
    }

    private void Read(JsonElement entry)
    {
        LastWrite = DateTimeOffset.FromUnixTimeMilliseconds(entry.Required("at").GetInt64());
        switch (entry.RequiredText("type"))
        {
            case "turn":
                Lease = TimeSpan.FromMilliseconds(entry.Required("lease").GetInt64());
                break;
            case "end":
                Lease = null;
                break;
            case "pause":
                Paused = ConversationJson.Read(entry, Messages);
                break;
            case "alive":
                break;
            case string type:
                // A pause lasts until a turn does something, so a resume that fails at once can be tried again.
                Paused = null;
                ReadProgress(type, entry);
                break;
        }
    }

    private void ReadProgress(string type, JsonElement entry)
    {
        switch (type)
        {
            case "message":
                Messages.Add(MessageJson.Read(entry.Required("message")));
                Expect(Messages[^1].ToolCalls);
                break;
            case "history":
                Messages = [.. MessageJson.ReadHistory(entry, Messages)];
                Expect([]);
                break;
            case "start" when !entry.Flag("hidden"):
                _started.Add(entry.RequiredText("callId"));
                break;
            case "result" when !entry.Flag("hidden"):
                AddResult(PartJson.Read<ToolResultPart>(entry.Required("result")));
                break;
            case "start" or "result" or "decision":
                break;
            default:
                throw new JsonException($"'{type}' is not a type of entry.");
        }
    }

    private void Expect(IReadOnlyList<ToolCall> calls)
    {
        _openCalls = calls;
        _results.Clear();
        _started.Clear();
    }

    private void AddResult(ToolResultPart result)
    {
        bool answersOpenCall = _openCalls.Any(call => call.Id == result.CallId);
        if (!answersOpenCall || _results.ContainsKey(result.CallId))
        {
            throw new JsonException($"No call with the id '{result.CallId}' waits for a result.");
        }

        _results.Add(result.CallId, result);
        if (_results.Count == _openCalls.Count)
        {
            Messages.Add(GatherResults());
            Expect([]);
        }
    }

    private Message GatherResults()
    {
        IEnumerable<ToolResultPart> inCallOrder = _openCalls
            .Select(call => _results.GetValueOrDefault(call.Id))
            .OfType<ToolResultPart>();
        return Message.Tool(inCallOrder);
    }
}
