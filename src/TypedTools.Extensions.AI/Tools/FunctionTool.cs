using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>A function as a tool.</summary>
internal static class FunctionTool
{
    public static Tool Create(AIFunctionDeclaration declaration)
    {
        if (declaration.GetService<ToolFunction>() is { } ours && ReferenceEquals(ours.Outermost, declaration))
        {
            return ours.Tool;
        }

        if (declaration is ToolDeclaration { Tool.HasHandler: false } same && same.Name == same.Tool.Name)
        {
            return same.Tool;
        }

        // The schema "true" allows anything, and a tool's schema is an object.
        byte[] schema = (declaration.JsonSchema.ValueKind == JsonValueKind.Object ? JsonBytes.Of(declaration.JsonSchema) : """{"type":"object"}"""u8).ToArray();
        Tool tool = Tool.FromSchema(declaration.Name, declaration.Description ?? "", schema, declaration is AIFunction function ? HandlerOf(function) : null);
        if (declaration.AdditionalProperties.GetValueOrDefault(ToolDeclaration.Strict) is true)
        {
            tool = tool.WithStrict();
        }

        return declaration.GetService<ApprovalRequiredAIFunction>() is null ? tool : tool.WithApproval();
    }

    private static ToolHandler HandlerOf(AIFunction function) => async (json, context, cancellationToken) =>
    {
        var arguments = new AIFunctionArguments(FunctionValues.Box(JsonBytes.SplitArgumentsOrRefuse(json)))
        {
            Services = context.Services,
            Context = new Dictionary<object, object?> { [typeof(ToolContext)] = context },
        };
        RequireArguments(function.JsonSchema, arguments);
        object? value = await function.InvokeAsync(arguments, cancellationToken).ConfigureAwait(false);
        try
        {
            return FunctionValues.ReadResult(value, function.JsonSerializerOptions);
        }
        catch (Exception failure) when (failure is JsonException or NotSupportedException or InvalidOperationException or ArgumentException)
        {
            // An exception here would report the function as failed, and a retry would run it again.
            return ToolResult.FromError($"The tool ran, but its result of the type {value?.GetType().Name} could not be written as JSON. Calling it again would repeat whatever it did.");
        }
    };

    // A function throws for a missing argument, and the model is never shown an exception's text.
    private static void RequireArguments(JsonElement schema, AIFunctionArguments arguments)
    {
        if (schema.ValueKind == JsonValueKind.Object && schema.TryGetProperty("required", out JsonElement required) && required.ValueKind == JsonValueKind.Array
            && required.EnumerateArray().Select(name => name.ToString()).Where(name => !arguments.ContainsKey(name)).ToArray() is [_, ..] missing)
        {
            throw new ToolException($"These required arguments are missing: {string.Join(", ", missing)}.");
        }
    }
}
