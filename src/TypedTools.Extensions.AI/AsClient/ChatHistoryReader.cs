using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Reads chat messages as a history.</summary>
internal static class ChatHistoryReader
{
    private static readonly ChatRole Developer = new("developer");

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

            Add(history, MessageRole.Tool, ReadResults(message, toolNames));
            if (message.Role != ChatRole.Assistant)
            {
                bool isSystem = message.Role == ChatRole.System || message.Role == Developer;
                Add(history, isSystem ? MessageRole.System : MessageRole.User, ReadInputs(message, provider));
            }
        }

        return history;
    }

    private static void Add(List<Message> history, MessageRole role, List<ContentPart> parts)
    {
        if (parts.Count == 0)
        {
            return;
        }

        // The function loop splits one reply, and its results, over several messages when it asks for approval.
        bool mayBeSplit = role is MessageRole.Assistant or MessageRole.Tool;
        if (mayBeSplit && history is [.., Message last] && last.Role == role)
        {
            history[^1] = new Message(role, [.. last.Parts, .. parts]);
        }
        else
        {
            history.Add(new Message(role, parts));
        }
    }

    private static List<ContentPart> ReadInputs(ChatMessage message, string provider) =>
        [.. message.Contents.Where(IsInput).Select(content => ReadInput(content, provider))];

    private static bool IsInput(AIContent content) => content switch
    {
        // The function loop's own bookkeeping.
        FunctionResultContent or InputResponseContent or InputRequestContent => false,

        // What came with a model's reply that an agent passed on as input.
        UsageContent or TextReasoningContent => false,
        _ => content.GetType() != typeof(AIContent),
    };

    private static ContentPart ReadInput(AIContent content, string provider) =>
        PlainContent.Read(content, provider)
        ?? throw new NotSupportedException($"A model cannot be sent a {content.GetType().Name} as input.");

    private static List<ContentPart> ReadResults(ChatMessage message, Dictionary<string, string> toolNames) =>
        [.. message.Contents.OfType<FunctionResultContent>().Select(result => ReadResult(result, toolNames))];

    private static ToolResultPart ReadResult(FunctionResultContent content, Dictionary<string, string> toolNames)
    {
        ToolResult result = FunctionValues.ReadResult(content.Result, AIJsonUtilities.DefaultOptions);
        string toolName = toolNames.GetValueOrDefault(content.CallId, "");
        bool isError = result.IsError || content.Exception is not null;
        return new ToolResultPart(content.CallId, toolName, result.Content, isError);
    }
}
