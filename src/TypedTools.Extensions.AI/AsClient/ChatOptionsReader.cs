using System.Globalization;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Reads chat options as a request.</summary>
internal static class ChatOptionsReader
{
    public static ModelRequest Read(List<Message> messages, ChatOptions options, ModelSettings defaults)
    {
        IList<AITool> tools = options.Tools ?? [];
        if (tools.FirstOrDefault(tool => tool is not (AIFunctionDeclaration or HostedWebSearchTool or HostedCodeInterpreterTool)) is { } unknown)
        {
            throw new NotSupportedException($"A model cannot offer the tool '{unknown.Name}'. It takes functions, web search and the code interpreter.");
        }

        var json = options.ResponseFormat as ChatResponseFormatJson;
        return new()
        {
            Messages = messages,

            // A model is held only to a schema. Without one it can still be told.
            Instructions = json is { Schema: null } ? $"{options.Instructions}\n\nAnswer with one JSON object and nothing else.".TrimStart() : options.Instructions,
            Output = json?.Schema is { } schema ? OutputFormat.FromSchema(json.SchemaName ?? "response", JsonBytes.Of(schema).ToArray(), json.SchemaDescription ?? "") : null,
            Tools = [.. tools.OfType<AIFunctionDeclaration>().Select(FunctionTool.Create)],
            Settings = defaults with
            {
                // Through text, since widening 0.7f would send 0.699999988079071.
                Temperature = options.Temperature is { } value ? double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : defaults.Temperature,
                MaxOutputTokens = options.MaxOutputTokens ?? defaults.MaxOutputTokens,
                Thinking = LevelOf(options.Reasoning?.Effort) ?? defaults.Thinking,
                ToolChoice = ChoiceOf(options.ToolMode) ?? defaults.ToolChoice,
                ParallelToolCalls = options.AllowMultipleToolCalls ?? defaults.ParallelToolCalls,
                WebSearch = tools.Any(tool => tool is HostedWebSearchTool) ? true : defaults.WebSearch,
                CodeExecution = tools.Any(tool => tool is HostedCodeInterpreterTool) ? true : defaults.CodeExecution,
            },
        };
    }

    private static ThinkingLevel? LevelOf(ReasoningEffort? effort) => effort switch
    {
        null => null,
        ReasoningEffort.None => ThinkingLevel.Off,
        ReasoningEffort.Low => ThinkingLevel.Low,
        ReasoningEffort.Medium => ThinkingLevel.Medium,
        _ => ThinkingLevel.High,
    };

    private static ToolChoice? ChoiceOf(ChatToolMode? mode) => mode switch
    {
        RequiredChatToolMode { RequiredFunctionName: { } name } => ToolChoice.Named(name),
        RequiredChatToolMode => ToolChoice.Required,
        NoneChatToolMode => ToolChoice.None,
        AutoChatToolMode => ToolChoice.Auto,
        _ => null,
    };
}
