using System.Text;
using System.Text.Json;

namespace TypedTools;

/// <summary>The stored form of where a paused run stands.</summary>
internal static class PauseJson
{
    private static readonly string[] Kinds = ["approval", "result"];

    public static void WritePending(Utf8JsonWriter writer, PendingCall pending)
    {
        writer.WriteStartObject();
        writer.WriteString("id", pending.Id);
        writer.WriteString("kind", Kinds[(int)pending.Kind]);
        writer.WritePropertyName("call");
        PartJson.Write(writer, pending.Call);
        writer.WriteString("arguments", pending.Arguments.Span);
        writer.WriteEndObject();
    }

    public static PendingCall ReadPending(JsonElement json) => new(
        json.RequiredText("id"),
        (PendingKind)json.Word("kind", Kinds),
        PartJson.Read<ToolCall>(json.Required("call")),
        Encoding.UTF8.GetBytes(json.RequiredText("arguments")));

    public static void WriteFrames(Utf8JsonWriter writer, Frame outermost, IReadOnlyList<Message> known)
    {
        writer.WriteStartArray("frames");
        for (Frame? frame = outermost; frame is not null; frame = frame.Inner)
        {
            WriteFrame(writer, frame, known);
        }

        writer.WriteEndArray();
    }

    public static Frame ReadFrames(JsonElement parent, IReadOnlyList<Message> known)
    {
        Frame[] frames = parent.List("frames", json => ReadFrame(json, known));
        Frame? inner = null;
        for (int i = frames.Length - 1; i >= 0; i--)
        {
            inner = frames[i] with { Inner = inner };
        }

        return inner ?? throw new JsonException("'frames' is missing.");
    }

    private static void WriteFrame(Utf8JsonWriter writer, Frame frame, IReadOnlyList<Message> known)
    {
        writer.WriteStartObject();
        writer.WriteOptional("shape", frame.Shape);
        writer.WriteOptional("handoff", frame.Handoff);
        writer.WriteCount("at", frame.Position);
        writer.WriteCount("parentLength", frame.ParentLength);
        if (frame.ParentStopReason is { } reason)
        {
            writer.WriteString("parentStopReason", ConversationJson.StopReasons[(int)reason]);
        }

        writer.WriteCount("corrections", frame.Corrections);
        writer.WriteFlag("choiceMet", frame.ChoiceMet);
        if (frame.History is { } history)
        {
            MessageJson.WriteHistory(writer, history, known);
        }

        writer.WriteList("calls", frame.Calls, WriteCall);
        writer.WriteEndObject();
    }

    private static Frame ReadFrame(JsonElement json, IReadOnlyList<Message> known) => new()
    {
        Shape = json.OptionalText("shape"),
        Handoff = json.OptionalText("handoff"),
        Position = ReadCount(json, "at"),
        ParentLength = ReadCount(json, "parentLength"),
        ParentStopReason = ReadStopReason(json, "parentStopReason"),
        Corrections = ReadCount(json, "corrections"),
        ChoiceMet = json.Flag("choiceMet"),
        History = json.Optional("history") is null ? null : MessageJson.ReadHistory(json, known),
        Calls = json.List("calls", ReadCall),
    };

    private static int ReadCount(JsonElement json, string name)
    {
        uint count = json.Optional(name)?.GetUInt32() ?? 0;
        return checked((int)count);
    }

    private static StopReason? ReadStopReason(JsonElement json, string name) =>
        json.Optional(name) is null ? null : (StopReason)json.Word(name, ConversationJson.StopReasons);

    private static void WriteCall(Utf8JsonWriter writer, CallProgress call)
    {
        writer.WriteStartObject();
        writer.WriteFlag("approved", call.Approved);
        writer.WriteFlag("rejected", call.Rejected);
        if (call.Pending is { } pending)
        {
            writer.WritePropertyName("pending");
            WritePending(writer, pending);
        }

        if (call.Agent is { } agent)
        {
            writer.WriteStartObject("agent");
            ConversationJson.Write(writer, agent, []);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private static CallProgress ReadCall(JsonElement json) => new()
    {
        Approved = json.Flag("approved"),
        Rejected = json.Flag("rejected"),
        Pending = json.Optional("pending") is { } pending ? ReadPending(pending) : null,
        Agent = json.Optional("agent") is { } agent ? ConversationJson.Read(agent, []) : null,
    };
}
