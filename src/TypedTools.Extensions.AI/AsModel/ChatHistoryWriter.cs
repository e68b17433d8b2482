using Microsoft.Extensions.AI;
using TypedTools.Providers;

namespace TypedTools.Extensions.AI;

/// <summary>Writes a history as chat messages.</summary>
internal static class ChatHistoryWriter
{
    public static List<ChatMessage> Write(IReadOnlyList<Message> history, string provider)
    {
        RefuseForeignFiles(history, provider);
        List<ChatMessage> messages = [];
        List<AIContent> attachments = [];
        for (int index = 0; index < history.Count; index++)
        {
            Message message = history[index];
            Add(messages, RoleOf(message.Role), WriteParts(message, provider));

            // Some clients would send media inside a result as base64 text. Every client takes it from the user.
            foreach (ToolResultPart result in message.ToolResults.Where(HasMedia))
            {
                attachments.Add(new TextContent($"Attached to the result of the call {result.CallId}:"));
                attachments.AddRange(result.Content.OfType<Media>().Select(PlainContent.Write));
            }

            bool moreResultsFollow = index + 1 < history.Count && history[index + 1].Role == MessageRole.Tool;
            if (attachments.Count > 0 && !moreResultsFollow)
            {
                Add(messages, ChatRole.User, [.. attachments]);
                attachments.Clear();
            }
        }

        return messages;
    }

    private static void Add(List<ChatMessage> messages, ChatRole role, List<AIContent> contents)
    {
        if (contents.Count > 0)
        {
            messages.Add(new ChatMessage(role, contents));
        }
    }

    private static ChatRole RoleOf(MessageRole role) => role switch
    {
        MessageRole.Assistant => ChatRole.Assistant,
        MessageRole.Tool => ChatRole.Tool,
        MessageRole.System => ChatRole.System,
        _ => ChatRole.User,
    };

    private static List<AIContent> WriteParts(Message message, string provider) =>
        [.. message.Parts.Select(part => WritePart(part, provider)).OfType<AIContent>()];

    private static AIContent? WritePart(ContentPart part, string provider)
    {
        AIContent? kept = KeptContent.Restore(part, provider);
        if (part is ReasoningPart or ProviderPart)
        {
            return kept;
        }

        AIContent content = part switch
        {
            ToolCall call => PlainContent.WriteCall(call, WireNames.Legal(call.Name)),
            ToolResultPart result => WriteResult(result),
            _ => PlainContent.Write(part),
        };
        content.AdditionalProperties ??= kept?.AdditionalProperties;
        return content;
    }

    private static FunctionResultContent WriteResult(ToolResultPart result)
    {
        string text = HasMedia(result)
            ? $"{result.Text}\n[The attachments follow in the next message.]".TrimStart()
            : result.Text;
        return new FunctionResultContent(result.CallId, text)
        {
            Exception = result.IsError ? new ToolException(result.Text) : null,
        };
    }

    private static void RefuseForeignFiles(IReadOnlyList<Message> history, string provider)
    {
        Media[] foreign = history
            .SelectMany(MessageMedia.AllMedia)
            .Where(media => media.FileProvider is not null && media.FileProvider != provider)
            .ToArray();
        if (foreign is [Media first, ..])
        {
            throw ClientFailures.Unsupported(
                provider,
                $"The file '{first.FileId}' was uploaded to {first.FileProvider}, so {provider} cannot read it.",
                foreign);
        }
    }

    private static bool HasMedia(ToolResultPart result) => result.Content.Any(part => part is Media);
}
