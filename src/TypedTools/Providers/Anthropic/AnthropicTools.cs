using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes the tools and the tool choice of a Messages request.</summary>
internal static class AnthropicTools
{
    private static readonly ToolDeclarations Loose = new(DeclareLoose);
    private static readonly ToolDeclarations Strict = new(DeclareStrict);

    private static ReadOnlySpan<byte> WebSearch => """{"type":"web_search_20250305","name":"web_search"}"""u8;

    private static ReadOnlySpan<byte> CodeExecution =>
        """{"type":"code_execution_20250825","name":"code_execution"}"""u8;

    public static void Write(Utf8JsonWriter json, WireRequest request, ClaudeModel model)
    {
        if (!request.HasAnyTools)
        {
            return;
        }

        json.WriteStartArray("tools"u8);
        request.WriteHostedTools(json, WebSearch, CodeExecution);
        WriteDeclarations(json, request, model);
        json.WriteEndArray();

        ToolChoice? choice = request.RequiresCall && !model.TakesForcedCalls ? null : request.Choice;
        WriteChoice(json, choice, oneAtATime: request.Settings.ParallelToolCalls == false);
    }

    private static void DeclareLoose(Utf8JsonWriter json, ToolDefinition tool) =>
        ToolDeclarations.WriteSignature(json, tool, "input_schema"u8, SchemaDialect.Portable.ForTool(tool));

    private static void DeclareStrict(Utf8JsonWriter json, ToolDefinition tool)
    {
        ToolDeclarations.WriteSignature(json, tool, "input_schema"u8, SchemaDialect.Anthropic.ForTool(tool));
        json.WriteBoolean("strict"u8, true);
    }

    private static void WriteDeclarations(Utf8JsonWriter json, WireRequest request, ClaudeModel model)
    {
        var budget = new StrictBudget();
        if (request.Output?.Native is { } output)
        {
            budget.TryTake(output);
        }

        bool cachesTools = request.Settings.Cache is { Tools: true };
        for (int i = 0; i < request.Tools.Count; i++)
        {
            ToolDefinition tool = request.Tools[i].Definition;
            bool isStrict = false;
            if (tool.Strict && model.TakesSchemas)
            {
                isStrict = budget.TryTake(SchemaDialect.Anthropic.ForTool(tool));
            }

            ToolDeclarations declarations = isStrict ? Strict : Loose;
            bool isLast = i == request.Tools.Count - 1;
            declarations.Write(json, tool, request, cache: cachesTools && isLast);
        }
    }

    private static ReadOnlySpan<byte> TypeOf(ToolChoice? choice) => choice switch
    {
        null => "auto"u8,
        { AllowsCalls: false } => "none"u8,
        { ToolName: null } => "any"u8,
        _ => "tool"u8,
    };

    private static void WriteChoice(Utf8JsonWriter json, ToolChoice? choice, bool oneAtATime)
    {
        if (choice is null && !oneAtATime)
        {
            return;
        }

        json.WritePropertyName("tool_choice"u8);
        json.WriteStartTyped(TypeOf(choice));
        if (choice?.ToolName is { } name)
        {
            json.WriteString("name"u8, WireNames.Legal(name));
        }

        if (oneAtATime && choice is not { AllowsCalls: false })
        {
            json.WriteBoolean("disable_parallel_tool_use"u8, true);
        }

        json.WriteEndObject();
    }
}
