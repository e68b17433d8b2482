using System.Collections;
using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.AI;

namespace TypedTools.Extensions.AI;

/// <summary>Converts the untyped arguments and results of functions.</summary>
internal static class FunctionValues
{
    public static Dictionary<string, object?> Box(Dictionary<string, JsonElement> arguments) =>
        arguments.ToDictionary(argument => argument.Key, argument => (object?)argument.Value);

    public static ReadOnlyMemory<byte> WriteArguments(IEnumerable<KeyValuePair<string, object?>>? arguments)
    {
        return JsonBytes.Write(writer =>
        {
            writer.WriteStartObject();
            foreach ((string name, object? value) in arguments ?? [])
            {
                writer.WritePropertyName(name);
                Write(writer, value, AIJsonUtilities.DefaultOptions);
            }

            writer.WriteEndObject();
        });
    }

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

    private static JsonElement ToElement(object value, JsonSerializerOptions options) =>
        JsonBytes.Parse(JsonBytes.Write(writer => Write(writer, value, options)));

    private static ToolResult ReadContent(AIContent[] contents)
    {
        bool isError = Array.Exists(contents, content => content is ErrorContent);
        return ToolResult.FromContent(contents.Select(ReadPart), isError);
    }

    private static ContentPart ReadPart(AIContent content)
    {
        try
        {
            if (content is ErrorContent error)
            {
                return error.Message;
            }

            return PlainContent.Read(content, provider: null)
                ?? JsonSerializer.Serialize(content, AIJsonUtilities.DefaultOptions.GetTypeInfo(typeof(AIContent)));
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            // The function has run. An exception here would report it as failed, and a retry would run it again.
            return $"[Content that could not be read: {failure.Message}]";
        }
    }

    // Native AOT has contracts for plain values only, so lists and dictionaries of them are written here.
    private static void Write(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case JsonElement element:
                element.WriteTo(writer);
                break;
            case IDictionary entries:
                writer.WriteStartObject();
                foreach (DictionaryEntry entry in entries)
                {
                    writer.WritePropertyName(Convert.ToString(entry.Key, CultureInfo.InvariantCulture) ?? "");
                    Write(writer, entry.Value, options);
                }

                writer.WriteEndObject();
                break;
            case IList items and not byte[]:
                writer.WriteStartArray();
                foreach (object? item in items)
                {
                    Write(writer, item, options);
                }

                writer.WriteEndArray();
                break;
            default:
                JsonSerializer.Serialize(writer, value, options.GetTypeInfo(value.GetType()));
                break;
        }
    }
}
