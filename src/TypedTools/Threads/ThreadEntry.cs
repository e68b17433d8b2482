using System.Text.Json;

namespace TypedTools;

/// <summary>Writes the entries of a thread's log. <see cref="ThreadState"/> reads them.</summary>
internal sealed class ThreadEntry(TimeProvider time)
{
    public ReadOnlyMemory<byte> Turn(TimeSpan lease) => Write("turn", writer =>
    {
        writer.WriteString("id", Guid.NewGuid());
        writer.WriteNumber("lease", (long)lease.TotalMilliseconds);
    });

    public ReadOnlyMemory<byte> Alive() => Write("alive", _ => { });

    public ReadOnlyMemory<byte> Message(Message message) => Write("message", writer =>
    {
        writer.WritePropertyName("message");
        MessageJson.Write(writer, message);
    });

    public ReadOnlyMemory<byte> Decision(Decision decision, ToolCall call, string? userId) =>
        Write("decision", writer =>
        {
            writer.WriteString("id", decision.Id);
            writer.WriteString("callId", call.Id);
            writer.WriteString("decision", WordFor(decision));
            writer.WriteOptional("userId", userId);
        });

    public ReadOnlyMemory<byte> Start(ToolCall call, bool hidden) => Write("start", writer =>
    {
        writer.WriteString("callId", call.Id);
        writer.WriteFlag("hidden", hidden);
        if (hidden)
        {
            writer.WritePropertyName("call");
            PartJson.Write(writer, call);
        }
    });

    public ReadOnlyMemory<byte> Result(ToolResultPart result, bool hidden) => Write("result", writer =>
    {
        writer.WriteFlag("hidden", hidden);
        writer.WritePropertyName("result");
        PartJson.Write(writer, result);
    });

    public ReadOnlyMemory<byte> History(IReadOnlyList<Message> history, IReadOnlyList<Message> known) =>
        Write("history", writer => MessageJson.WriteHistory(writer, history, known));

    public ReadOnlyMemory<byte> Pause(Conversation paused, IReadOnlyList<Message> known) =>
        Write("pause", writer => ConversationJson.Write(writer, paused, known));

    public ReadOnlyMemory<byte> End() => Write("end", _ => { });

    private static string WordFor(Decision decision) => decision.Answers switch
    {
        PendingKind.Approval => "approve",
        PendingKind.Result => "result",
        _ => "reject",
    };

    private ReadOnlyMemory<byte> Write(string type, Action<Utf8JsonWriter> write) => StoredJson.Write(writer =>
    {
        writer.WriteString("type", type);
        writer.WriteNumber("at", time.GetUtcNow().ToUnixTimeMilliseconds());
        write(writer);
    });
}
