using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Reads chat messages as a history.</summary>
internal static class ChatHistoryReader
{
    public static List<Message> Read(IEnumerable<ChatMessage> messages, string provider)
    {
        List<Message> history = [];
        Dictionary<string, string> toolNames = [];
        foreach (ChatMessage message in messages)
        {
            foreach (FunctionCallContent call in message.Contents.OfType<FunctionCallContent>())
            {
                toolNames[call.CallId] = call.Name;
            }

            if (message.Role == ChatRole.Assistant)
            {
                Add(history, MessageRole.Assistant, ReplyContents.Read(message.Contents, provider));
            }

            Add(history, MessageRole.Tool, [.. message.Contents.OfType<FunctionResultContent>().Select(result => ReadResult(result, toolNames))]);
            if (message.Role != ChatRole.Assistant)
            {
                MessageRole role = message.Role == ChatRole.System || message.Role == new ChatRole("developer") ? MessageRole.System : MessageRole.User;
                Add(history, role, [.. message.Contents.Where(IsInput).Select(content => ReadInput(content, provider))]);
            }
        }

        return history;
    }

    // The function loop splits one reply, and its results, over several messages when it asks for approval.
    private static void Add(List<Message> history, MessageRole role, List<ContentPart> parts)
    {
        if (parts.Count > 0 && role is MessageRole.Assistant or MessageRole.Tool && history is [.., var last] && last.Role == role)
        {
            history[^1] = new(role, [.. last.Parts, .. parts]);
        }
        else if (parts.Count > 0)
        {
            history.Add(new(role, parts));
        }
    }

    // The rest is the function loop's own bookkeeping, or what a model wrote in a reply that an agent passed on as input.
    private static bool IsInput(AIContent content) =>
        content is not (FunctionResultContent or InputResponseContent or InputRequestContent or UsageContent or TextReasoningContent) && content.GetType() != typeof(AIContent);

    private static ContentPart ReadInput(AIContent content, string provider) =>
        PlainContent.Read(content, provider) ?? throw new NotSupportedException($"A model cannot be sent a {content.GetType().Name} as input.");

    private static ToolResultPart ReadResult(FunctionResultContent content, Dictionary<string, string> toolNames)
    {
        ToolResult result = FunctionValues.ReadResult(content.Result, AIJsonUtilities.DefaultOptions);
        return new(content.CallId, toolNames.GetValueOrDefault(content.CallId, ""), result.Content, result.IsError || content.Exception is not null);
    }
}
