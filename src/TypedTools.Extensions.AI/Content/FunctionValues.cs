using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Converts the untyped arguments and results of functions.</summary>
internal static class FunctionValues
{
    public static Dictionary<string, object?> Box(Dictionary<string, JsonElement> arguments) =>
        arguments.ToDictionary(argument => argument.Key, argument => (object?)argument.Value);

    public static ReadOnlyMemory<byte> WriteArguments(IEnumerable<KeyValuePair<string, object?>>? arguments) => JsonBytes.Write(writer =>
    {
        writer.WriteStartObject();
        foreach ((string name, object? value) in arguments ?? [])
        {
            writer.WritePropertyName(name);
            ToElement(value, AIJsonUtilities.DefaultOptions).WriteTo(writer);
        }

        writer.WriteEndObject();
    });

    public static ToolResult ReadResult(object? value, JsonSerializerOptions options) => value switch
    {
        null or JsonElement { ValueKind: JsonValueKind.Undefined } => ToolResult.FromText(""),
        ToolResult result => result,
        string text => ToolResult.FromText(text),
        JsonElement { ValueKind: JsonValueKind.String } text => ToolResult.FromText(text.GetString()!),
        JsonElement json => ToolResult.FromJson(JsonBytes.Write(json.WriteTo).Span),
        AIContent content => ReadContent([content]),
        IEnumerable<AIContent> contents => ReadContent([.. contents]),
        _ => ReadResult(ToElement(value, options), options),
    };

    private static ToolResult ReadContent(AIContent[] contents) => ToolResult.FromContent(
        contents.Select(content => content is ErrorContent error
            ? error.Message
            : PlainContent.Read(content, provider: null) ?? JsonSerializer.Serialize(content, AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(AIContent)))),
        isError: Array.Exists(contents, content => content is ErrorContent));

    private static JsonElement ToElement(object? value, JsonSerializerOptions options) =>
        value as JsonElement? ?? JsonSerializer.SerializeToElement(value, options.GetTypeInfo(value?.GetType() ?? typeof(string)));
}
