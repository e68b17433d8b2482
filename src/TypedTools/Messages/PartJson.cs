using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace TypedTools;

/// <summary>The stored form of a content part.</summary>
internal static class PartJson
{
    private static readonly string[] Kinds = ["image", "document", "audio"];
    private static readonly string[] Details = ["auto", "low", "high"];

    public static void Write(Utf8JsonWriter writer, ContentPart part)
    {
        writer.WriteStartObject();
        switch (part)
        {
            case TextPart text:
                writer.WriteString("type", "text");
                writer.WriteString("text", text.Text);
                break;
            case ReasoningPart reasoning:
                writer.WriteString("type", "reasoning");
                writer.WriteString("text", reasoning.Text);
                break;
            case Media media:
                WriteMedia(writer, media);
                break;
            case ToolCall call:
                WriteCall(writer, call);
                break;
            case ToolResultPart result:
                WriteResult(writer, result);
                break;
            default:
                writer.WriteString("type", "provider");
                break;
        }

        if (part.ProviderData is { } data)
        {
            writer.WriteString("provider", data.Provider);
            writer.WritePropertyName("providerData");
            writer.WriteRawValue(data.Json.Span, skipInputValidation: true);
        }

        writer.WriteEndObject();
    }

    public static T Read<T>(JsonElement json)
        where T : ContentPart
    {
        if (Read(json) is not T part)
        {
            string type = json.RequiredText("type");
            throw new JsonException($"A part of type '{type}' does not belong here.");
        }

        return part;
    }

    public static ContentPart Read(JsonElement json)
    {
        ProviderData? data = ReadProviderData(json);
        return json.RequiredText("type") switch
        {
            "text" => new TextPart(json.RequiredText("text")) { ProviderData = data },
            "reasoning" => new ReasoningPart(json.RequiredText("text")) { ProviderData = data },
            "media" => ReadMedia(json, data),
            "call" => ReadCall(json, data),
            "result" => ReadResult(json, data),
            "provider" => new ProviderPart(data ?? throw new JsonException("'providerData' is missing.")),
            string other => throw new JsonException($"'{other}' is not a type of part."),
        };
    }

    private static ProviderData? ReadProviderData(JsonElement json)
    {
        if (!json.TryGetProperty("providerData", out JsonElement raw))
        {
            return null;
        }

        return new ProviderData(json.RequiredText("provider"), JsonMarshal.GetRawUtf8Value(raw).ToArray());
    }

    // As a string, arguments cannot be reordered or rounded by a JSON column or a JavaScript hop.
    private static void WriteCall(Utf8JsonWriter writer, ToolCall call)
    {
        writer.WriteString("type", "call");
        writer.WriteString("id", call.Id);
        writer.WriteString("name", call.Name);
        if (Utf8.IsValid(call.Arguments.Span))
        {
            writer.WriteString("arguments", call.Arguments.Span);
        }
        else
        {
            writer.WriteBase64String("argumentBytes", call.Arguments.Span);
        }
    }

    private static ToolCall ReadCall(JsonElement json, ProviderData? data)
    {
        string id = json.RequiredText("id");
        string name = json.RequiredText("name");
        byte[] arguments = json.Optional("argumentBytes")?.GetBytesFromBase64()
            ?? Encoding.UTF8.GetBytes(json.RequiredText("arguments"));
        return new ToolCall(id, name, arguments) { ProviderData = data };
    }

    private static void WriteResult(Utf8JsonWriter writer, ToolResultPart result)
    {
        writer.WriteString("type", "result");
        writer.WriteString("callId", result.CallId);
        writer.WriteString("name", result.Name);
        writer.WriteFlag("isError", result.IsError);
        writer.WriteList("content", result.Content, Write);
        writer.WriteList("foundTools", result.FoundTools ?? [], (list, name) => list.WriteStringValue(name));
    }

    private static ToolResultPart ReadResult(JsonElement json, ProviderData? data)
    {
        string callId = json.RequiredText("callId");
        string name = json.RequiredText("name");
        ContentPart[] content = json.List("content", Read);
        string[] foundTools = json.List("foundTools", ReadToolName);
        return new ToolResultPart(callId, name, content, json.Flag("isError"))
        {
            FoundTools = foundTools.Length > 0 ? foundTools : null,
            ProviderData = data,
        };
    }

    private static string ReadToolName(JsonElement json) =>
        json.GetString() ?? throw new JsonException("A found tool has no name.");

    private static void WriteMedia(Utf8JsonWriter writer, Media media)
    {
        writer.WriteString("type", "media");
        writer.WriteString("kind", Kinds[(int)media.Kind]);
        writer.WriteOptional("mediaType", media.MediaType);
        writer.WriteOptional("url", media.Url?.OriginalString);
        writer.WriteOptional("fileId", media.FileId);
        writer.WriteOptional("fileProvider", media.FileProvider);
        writer.WriteOptional("fileName", media.FileName);
        writer.WriteString("detail", Details[(int)media.Detail]);
        if (!media.Data.IsEmpty)
        {
            writer.WriteBase64String("data", media.Data.Span);
        }
    }

    private static Media ReadMedia(JsonElement json, ProviderData? data)
    {
        var kind = (MediaKind)json.Word("kind", Kinds);
        return new Media(kind, json.OptionalText("mediaType"))
        {
            Data = json.Optional("data")?.GetBytesFromBase64(),
            Url = json.OptionalText("url") is { } url ? new Uri(url) : null,
            FileId = json.OptionalText("fileId"),
            FileProvider = json.OptionalText("fileProvider"),
            FileName = json.OptionalText("fileName"),
            Detail = (ImageDetail)json.Word("detail", Details),
            ProviderData = data,
        };
    }
}
