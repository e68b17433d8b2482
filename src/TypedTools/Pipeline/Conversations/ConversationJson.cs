using System.Text.Json;

namespace TypedTools;

/// <summary>The stored form of a conversation. Messages that <c>known</c> holds are written as ranges.</summary>
internal static class ConversationJson
{
    public static readonly string[] StopReasons =
    [
        "none", "completed", "paused", "maxTokens", "refusal",
        "contentFilter", "maxRounds", "maxRepeats", "invalidOutput", "other",
    ];

    public static void Write(Utf8JsonWriter writer, Conversation conversation, IReadOnlyList<Message> known)
    {
        writer.WriteString("stopReason", StopReasons[(int)conversation.StopReason]);
        MessageJson.WriteUsage(writer, conversation.Usage);
        writer.WriteOptional("silentAnswer", conversation.SilentAnswer);
        writer.WriteList("handoffs", conversation.HandoffPath, (list, name) => list.WriteStringValue(name));
        MessageJson.WriteHistory(writer, conversation.History, known);
        if (conversation.Frame is not { } frame)
        {
            return;
        }

        writer.WriteList("pending", conversation.Pending, PauseJson.WritePending);
        writer.WriteStartObject("callCounts");
        foreach ((string name, int count) in conversation.CallCounts ?? new Dictionary<string, int>())
        {
            writer.WriteNumber(name, count);
        }

        writer.WriteEndObject();
        PauseJson.WriteFrames(writer, frame, conversation.History);
    }

    public static Conversation Read(JsonElement json, IReadOnlyList<Message> known)
    {
        var conversation = Conversation.Restore(
            MessageJson.ReadHistory(json, known),
            (StopReason)json.Word("stopReason", StopReasons),
            MessageJson.ReadUsage(json),
            json.OptionalText("silentAnswer"),
            json.List("handoffs", name => name.GetString() ?? throw new JsonException("A handoff has no name.")));
        if (conversation.StopReason != StopReason.Paused)
        {
            return conversation;
        }

        Dictionary<string, int> counts = [];
        foreach (JsonProperty count in json.Required("callCounts").EnumerateObject())
        {
            counts[count.Name] = count.Value.GetInt32();
        }

        Frame frame = PauseJson.ReadFrames(json, conversation.History);
        PendingCall[] pending = json.List("pending", PauseJson.ReadPending);
        return conversation.PausedAt(frame, pending).WithCallCounts(counts);
    }
}
