using System.Text.Json;

namespace TypedTools.AspNetCore;

/// <summary>Messages as a client sees them: without providers' signatures, file ids or costs.</summary>
internal static class EventJson
{
    public static void WriteHistory(
        Utf8JsonWriter json,
        IEnumerable<Message> messages,
        IReadOnlyList<PendingCall> pending)
    {
        json.WriteArray("messages", messages, message => WriteMessage(json, message));
        WritePending(json, pending);
    }

    public static void WritePending(Utf8JsonWriter json, IReadOnlyList<PendingCall> pending) =>
        json.WriteArray("pending", pending, waiting => WritePendingCall(json, waiting));

    public static void WriteCall(Utf8JsonWriter json, ToolCall call)
    {
        json.WriteString("id", call.Id);
        json.WriteString("name", call.Name);
        json.WriteJsonOrText("arguments", call.Arguments.Span);
    }

    public static void WriteResult(Utf8JsonWriter json, ToolResultPart result)
    {
        json.WriteString("id", result.CallId);
        json.WriteString("name", result.Name);
        json.WriteString("text", result.Text);
        json.WriteBoolean("isError", result.IsError);
        if (result.Content.Any(part => part is Media))
        {
            json.WriteArray("files", result.Content.OfType<Media>(), media => WritePart(json, media));
        }
    }

    private static void WriteMessage(Utf8JsonWriter json, Message message)
    {
        json.WriteStartObject();
        json.WriteString("role", RoleName(message.Role));
        json.WriteArray("parts", message.Parts, part => WritePart(json, part));
        json.WriteEndObject();
    }

    private static string RoleName(MessageRole role) => role switch
    {
        MessageRole.User => "user",
        MessageRole.Tool => "tool",
        _ => "assistant",
    };

    private static void WritePendingCall(Utf8JsonWriter json, PendingCall pending)
    {
        json.WriteStartObject();
        json.WriteString("id", pending.Id);
        json.WriteString("kind", pending.Kind == PendingKind.Approval ? "approval" : "result");
        json.WriteString("callId", pending.Call.Id);
        json.WriteString("name", pending.Call.Name);
        json.WriteJsonOrText("arguments", pending.Arguments.Span);
        json.WriteEndObject();
    }

    private static void WritePart(Utf8JsonWriter json, ContentPart part)
    {
        switch (part)
        {
            case TextPart text:
                json.WriteTyped("text", () => json.WriteString("text", text.Text));
                break;
            case ReasoningPart { Text.Length: > 0 } reasoning:
                json.WriteTyped("reasoning", () => json.WriteString("text", reasoning.Text));
                break;
            case Media media:
                json.WriteTyped("file", () => WriteFile(json, media));
                break;
            case ToolCall call:
                json.WriteTyped("tool-call", () => WriteCall(json, call));
                break;
            case ToolResultPart result:
                json.WriteTyped("tool-result", () => WriteResult(json, result));
                break;
        }
    }

    private static void WriteFile(Utf8JsonWriter json, Media media)
    {
        json.WriteOptional("name", media.FileName);
        json.WriteOptional("mediaType", media.MediaType);
        json.WriteOptional("url", media.Url?.AbsoluteUri);
        if (!media.Data.IsEmpty)
        {
            json.WriteBase64String("data", media.Data.Span);
        }
    }
}
