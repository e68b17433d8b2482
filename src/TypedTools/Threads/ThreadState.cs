using System.Text.Json;

namespace TypedTools;

/// <summary>What a thread's log adds up to.</summary>
internal sealed class ThreadState(string threadId)
{
    // Of the last message's calls, while some still lack a result.
    private readonly Dictionary<string, ToolResultPart> _results = [];
    private readonly HashSet<string> _started = [];
    private IReadOnlyList<ToolCall> _open = [];

    public long Version { get; private set; }

    public ReadOnlyMemory<byte> LastEntry { get; private set; }

    public DateTimeOffset LastWrite { get; private set; }

    /// <summary>The lease of the turn that has not ended, if there is one.</summary>
    public TimeSpan? Lease { get; private set; }

    /// <summary>The whole messages. The results of an open round are not among them yet.</summary>
    public List<Message> Messages { get; private set; } = [];

    public Conversation? Paused { get; private set; }

    /// <summary>The messages, and the results that an open round has so far.</summary>
    public Message[] History => _results.Count == 0 ? [.. Messages] : [.. Messages, Gather()];

    /// <summary>A result for each call that has none, saying what is known of it.</summary>
    public IEnumerable<ToolResultPart> Closings() => _open.Where(call => !_results.ContainsKey(call.Id)).Select(call => HistoryRepair.Close(
        call, Paused is not null ? PendingCall.GivenUp : _started.Contains(call.Id) ? HistoryRepair.Interrupted : HistoryRepair.NotRun));

    public void Apply(IEnumerable<ReadOnlyMemory<byte>> entries)
    {
        Func<string> what = () => $"Entry {Version + 1} of the thread '{threadId}'";
        Action<JsonElement> read = Read;
        foreach (ReadOnlyMemory<byte> entry in entries)
        {
            StoredJson.Read(entry, what, read);
            Version++;
            LastEntry = entry;
        }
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
                Add(PartJson.Read<ToolResultPart>(entry.Required("result")));
                break;
            case "start" or "result" or "decision":
                break;
            default:
                throw new JsonException($"'{type}' is not a type of entry.");
        }
    }

    private void Expect(IReadOnlyList<ToolCall> calls)
    {
        _open = calls;
        _results.Clear();
        _started.Clear();
    }

    private void Add(ToolResultPart result)
    {
        if (!_open.Any(call => call.Id == result.CallId) || !_results.TryAdd(result.CallId, result))
        {
            throw new JsonException($"No call with the id '{result.CallId}' waits for a result.");
        }

        if (_results.Count == _open.Count)
        {
            Messages.Add(Gather());
            Expect([]);
        }
    }

    private Message Gather() => Message.Tool(_open.Select(call => _results.GetValueOrDefault(call.Id)).OfType<ToolResultPart>());
}
