using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes the tools and the tool choice of a Messages request.</summary>
internal static class AnthropicTools
{
    private static readonly ToolDeclarations Loose = new(static (json, tool) => ToolDeclarations.WriteSignature(json, tool, "input_schema"u8, SchemaDialect.Portable.ForTool(tool)));

    private static readonly ToolDeclarations Strict = new(static (json, tool) =>
    {
        ToolDeclarations.WriteSignature(json, tool, "input_schema"u8, SchemaDialect.Anthropic.ForTool(tool));
        json.WriteBoolean("strict"u8, true);
    });

    public static void Write(Utf8JsonWriter json, WireRequest request, ClaudeModel model)
    {
        if (!request.HasAnyTools)
        {
            return;
        }

        var budget = new StrictBudget();
        if (request.Output?.Native is { } output)
        {
            budget.TryTake(output);
        }

        json.WriteStartArray("tools"u8);
        request.WriteHostedTools(json, """{"type":"web_search_20250305","name":"web_search"}"""u8, """{"type":"code_execution_20250825","name":"code_execution"}"""u8);
        for (int i = 0; i < request.Tools.Count; i++)
        {
            ToolDefinition tool = request.Tools[i].Definition;
            bool isStrict = tool.Strict && model.TakesSchemas && budget.TryTake(SchemaDialect.Anthropic.ForTool(tool));
            (isStrict ? Strict : Loose).Write(json, tool, request, request.Settings.Cache is { Tools: true } && i == request.Tools.Count - 1);
        }

        json.WriteEndArray();
        WriteChoice(json, request.Choice is { RequiresCall: true } && !model.TakesForcedCalls ? null : request.Choice, oneAtATime: request.Settings.ParallelToolCalls == false);
    }

    private static void WriteChoice(Utf8JsonWriter json, ToolChoice? choice, bool oneAtATime)
    {
        if (choice is null && !oneAtATime)
        {
            return;
        }

        json.WritePropertyName("tool_choice"u8);
        json.WriteStartTyped(choice is null ? "auto"u8 : !choice.AllowsCalls ? "none"u8 : choice.ToolName is null ? "any"u8 : "tool"u8);
        json.WriteIfAny("name"u8, choice?.ToolName is { } name ? WireNames.Legal(name) : null);
        if (oneAtATime && choice is not { AllowsCalls: false })
        {
            json.WriteBoolean("disable_parallel_tool_use"u8, true);
        }

        json.WriteEndObject();
    }
}
