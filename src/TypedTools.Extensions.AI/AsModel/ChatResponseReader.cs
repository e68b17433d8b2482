using Microsoft.Extensions.AI;
using TypedTools.Providers;

namespace TypedTools.Extensions.AI;

/// <summary>Reads a chat response as one reply.</summary>
internal static class ChatResponseReader
{
    /// <summary>How OpenAI's clients mark the words of a refusal.</summary>
    public const string RefusalCode = "Refusal";

    // A client keeps nothing of arguments that it could not parse.
    // This is not valid either, so the run refuses the call.
    private static readonly byte[] UnparsedArguments = "{"u8.ToArray();

    public static ModelReply Read(ChatResponse response, ModelRequest request, string provider)
    {
        AIContent[] contents = [.. response.Messages.SelectMany(message => message.Contents)];
        if (contents.OfType<ErrorContent>().FirstOrDefault(error => error.ErrorCode != RefusalCode) is { } failure)
        {
            throw ClientFailures.Reported(provider, failure);
        }

        // A client may have run functions of its own. Those calls are over, and the run must not answer them.
        HashSet<string> answered = [.. contents.OfType<FunctionResultContent>().Select(result => result.CallId)];
        IEnumerable<ContentPart> parts = contents
            .Where(content => !IsFinishedCall(content, answered))
            .Select(content => ReadPart(content, request, provider))
            .OfType<ContentPart>();
        var message = Message.Assistant(parts);
        string? statedReason = response.FinishReason?.Value;
        bool isRefusal = contents.Any(content => content is ErrorContent);
        return new ModelReply
        {
            Message = message,
            FinishReason = isRefusal ? FinishReason.Refusal : FinishOf(statedReason, message),
            ProviderFinishReason = statedReason,
            Usage = UsageCounts.Read(response.Usage),
            Id = response.ResponseId,
            Model = response.ModelId,
        };
    }

    private static bool IsFinishedCall(AIContent content, HashSet<string> answered) =>
        content is FunctionCallContent call && (call.InformationalOnly || answered.Contains(call.CallId));

    private static FinishReason FinishOf(string? statedReason, Message message) => statedReason switch
    {
        "length" => FinishReason.MaxTokens,
        "content_filter" => FinishReason.ContentFilter,
        _ when message.ToolCalls.Count > 0 => FinishReason.ToolCalls,
        null or "stop" or "tool_calls" => FinishReason.Stop,
        _ => FinishReason.Other,
    };

    private static ContentPart? ReadPart(AIContent content, ModelRequest request, string provider) => content switch
    {
        TextContent { Text: "", AdditionalProperties: null } or FunctionResultContent or UsageContent => null,
        TextContent text => new TextPart(text.Text) { ProviderData = KeepProperties(text, provider) },
        ErrorContent refusal => new TextPart(refusal.Message),
        TextReasoningContent reasoning => new ReasoningPart(reasoning.Text)
        {
            ProviderData = KeptContent.Keep(reasoning, provider),
        },
        FunctionCallContent call => ReadCall(call, request, provider),
        DataContent or UriContent => PlainContent.Read(content, provider),
        _ when content.GetType() == typeof(AIContent) && content.AdditionalProperties is null => null,
        _ => KeptContent.Keep(content, provider) is { } data ? new ProviderPart(data) : null,
    };

    private static ToolCall ReadCall(FunctionCallContent call, ModelRequest request, string provider)
    {
        string name = WireNames.Original(call.Name, request.Tools);
        ReadOnlyMemory<byte> arguments = call.Exception is null
            ? FunctionValues.WriteArguments(call.Arguments)
            : UnparsedArguments;
        return new ToolCall(call.CallId, name, arguments) { ProviderData = KeepProperties(call, provider) };
    }

    private static ProviderData? KeepProperties(AIContent content, string provider) =>
        content.AdditionalProperties is { Count: > 0 } properties
            ? KeptContent.Keep(new AIContent { AdditionalProperties = properties }, provider)
            : null;
}
