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

        Tool tool = Tool.FromSchema(
            name: declaration.Name,
            description: declaration.Description ?? "",
            schema: SchemaOf(declaration).ToArray(),
            handler: declaration is AIFunction function ? HandlerOf(function) : null);
        if (declaration.AdditionalProperties.GetValueOrDefault(ToolDeclaration.Strict) is true)
        {
            tool = tool.WithStrict();
        }

        return declaration.GetService<ApprovalRequiredAIFunction>() is null ? tool : tool.WithApproval();
    }

    // The schema "true" allows anything, and a tool's schema is an object.
    private static ReadOnlySpan<byte> SchemaOf(AIFunctionDeclaration declaration) =>
        declaration.JsonSchema.ValueKind == JsonValueKind.Object
            ? JsonBytes.Of(declaration.JsonSchema)
            : """{"type":"object"}"""u8;

    private static ToolHandler HandlerOf(AIFunction function) => async (json, context, cancellationToken) =>
    {
        Dictionary<string, JsonElement> values = JsonBytes.SplitArgumentsOrRefuse(json);
        var arguments = new AIFunctionArguments(FunctionValues.Box(values))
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
        catch (Exception failure) when (IsWriteFailure(failure))
        {
            // An exception here would report the function as failed, and a retry would run it again.
            string? type = value?.GetType().Name;
            return ToolResult.FromError(
                $"The tool ran, but its result of the type {type} could not be written as JSON. "
                + "Calling it again would repeat whatever it did.");
        }
    };

    private static bool IsWriteFailure(Exception failure) =>
        failure is JsonException or NotSupportedException or InvalidOperationException or ArgumentException;

    // A function throws for a missing argument, and the model is never shown an exception's text.
    private static void RequireArguments(JsonElement schema, AIFunctionArguments arguments)
    {
        if (schema.ValueKind != JsonValueKind.Object
            || !schema.TryGetProperty("required", out JsonElement required)
            || required.ValueKind != JsonValueKind.Array)
        {
            return;
        }

        string[] missing = required.EnumerateArray()
            .Select(name => name.ToString())
            .Where(name => !arguments.ContainsKey(name))
            .ToArray();
        if (missing.Length > 0)
        {
            string names = string.Join(", ", missing);
            throw new ToolException($"These required arguments are missing: {names}.");
        }
    }
}
