using System.Threading.Channels;

namespace TypedTools;

/// <summary>Lets queued user messages into the conversation that the user sees, and into no other.</summary>
internal static class Steering
{
    public static bool IsWaiting(RunContext context) =>
        Queue(context) is { CanPeek: true } queue && queue.TryPeek(out _);

    public static Message? Take(RunContext context)
    {
        if (Queue(context) is not { } queue || !queue.TryRead(out Message? message))
        {
            return null;
        }

        if (message is not { Role: MessageRole.User or MessageRole.System })
        {
            throw new InvalidOperationException("A steering message must be a user or a system message.");
        }

        return new Message(message.Role, message.Parts) { IsInterjection = true };
    }

    private static ChannelReader<Message>? Queue(RunContext context) =>
        context.History == HistoryKind.Shared ? context.Run.Options.Steering : null;
}
