using Microsoft.Extensions.AI;
using TypedTools.Providers;

namespace TypedTools.Extensions.AI;

/// <summary>Writes a request's tools and settings as chat options.</summary>
internal static class ChatOptionsWriter
{
    public static ChatOptions Write(ModelRequest request)
    {
        ModelSettings settings = request.Settings;

        // Declarations, so that a function loop inside the client cannot get past the run's limits and approval.
        List<AITool> tools = [.. request.Tools.Select(tool => new ToolDeclaration(tool, WireNames.Legal(tool.Name)))];
        if (settings.WebSearch == true)
        {
            tools.Add(new HostedWebSearchTool());
        }

        if (settings.CodeExecution == true)
        {
            tools.Add(new HostedCodeInterpreterTool());
        }

        return new ChatOptions
        {
            Instructions = request.Instructions,
            Temperature = (float?)settings.Temperature,
            MaxOutputTokens = settings.MaxOutputTokens,
            Reasoning = settings.Thinking is { } level ? new ReasoningOptions { Effort = EffortOf(level) } : null,
            ResponseFormat = request.Output is { } output ? FormatOf(output) : null,
            Tools = tools.Count == 0 ? null : tools,
            ToolMode = tools.Count == 0 ? null : ModeOf(settings.ToolChoice),
            AllowMultipleToolCalls = tools.Count == 0 ? null : settings.ParallelToolCalls,
        };
    }

    private static ChatResponseFormatJson FormatOf(OutputFormat output) => ChatResponseFormat.ForJsonSchema(
        JsonBytes.Parse(output.Schema),
        WireNames.Legal(output.Name),
        output.Description);

    private static ReasoningEffort EffortOf(ThinkingLevel level) => level switch
    {
        ThinkingLevel.Off => ReasoningEffort.None,
        ThinkingLevel.Low => ReasoningEffort.Low,
        ThinkingLevel.Medium => ReasoningEffort.Medium,
        _ => ReasoningEffort.High,
    };

    private static ChatToolMode? ModeOf(ToolChoice? choice) => choice switch
    {
        null => null,
        { ToolName: { } name } => ChatToolMode.RequireSpecific(WireNames.Legal(name)),
        { RequiresCall: true } => ChatToolMode.RequireAny,
        { AllowsCalls: false } => ChatToolMode.None,
        _ => ChatToolMode.Auto,
    };
}
