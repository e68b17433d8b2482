using System.Globalization;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Reads chat options as a request.</summary>
internal static class ChatOptionsReader
{
    public static ModelRequest Read(List<Message> messages, ChatOptions options, ModelSettings defaults)
    {
        IList<AITool> tools = options.Tools ?? [];
        if (tools.FirstOrDefault(tool => !CanOffer(tool)) is { } unknown)
        {
            throw new NotSupportedException(
                $"A model cannot offer the tool '{unknown.Name}'. "
                + "It takes functions, web search and the code interpreter.");
        }

        return new ModelRequest
        {
            Messages = messages,
            Instructions = InstructionsOf(options),
            Output = OutputOf(options.ResponseFormat),
            Tools = [.. tools.OfType<AIFunctionDeclaration>().Select(FunctionTool.Create)],
            Settings = defaults with
            {
                Temperature = options.Temperature is { } temperature ? Widen(temperature) : defaults.Temperature,
                MaxOutputTokens = options.MaxOutputTokens ?? defaults.MaxOutputTokens,
                Thinking = LevelOf(options.Reasoning?.Effort) ?? defaults.Thinking,
                ToolChoice = ChoiceOf(options.ToolMode) ?? defaults.ToolChoice,
                ParallelToolCalls = options.AllowMultipleToolCalls ?? defaults.ParallelToolCalls,
                WebSearch = tools.Any(tool => tool is HostedWebSearchTool) ? true : defaults.WebSearch,
                CodeExecution = tools.Any(tool => tool is HostedCodeInterpreterTool) ? true : defaults.CodeExecution,
            },
        };
    }

    private static bool CanOffer(AITool tool) =>
        tool is AIFunctionDeclaration or HostedWebSearchTool or HostedCodeInterpreterTool;

    // A model is held only to a schema. Without one it can still be told.
    private static string? InstructionsOf(ChatOptions options) =>
        options.ResponseFormat is ChatResponseFormatJson { Schema: null }
            ? $"{options.Instructions}\n\nAnswer with one JSON object and nothing else.".TrimStart()
            : options.Instructions;

    private static OutputFormat? OutputOf(ChatResponseFormat? format)
    {
        if (format is not ChatResponseFormatJson { Schema: { } schema } json)
        {
            return null;
        }

        string name = json.SchemaName ?? "response";
        return OutputFormat.FromSchema(name, JsonBytes.Of(schema).ToArray(), json.SchemaDescription ?? "");
    }

    // Through text, since a cast would turn 0.7f into 0.699999988079071.
    private static double Widen(float value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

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
