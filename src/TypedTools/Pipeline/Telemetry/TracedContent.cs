using System.Buffers;
using System.Text;
using System.Text.Json;

namespace TypedTools;

/// <summary>
/// Messages as the conventions' JSON. Media is described and never included, and providers' own data is left out.
/// </summary>
internal static class TracedContent
{
    public static string Instructions(string text) => Write(writer => WritePart(writer, text));

    public static string Messages(IReadOnlyList<Message> messages, string? finishReason = null) => Write(writer =>
    {
        foreach (Message message in messages)
        {
            writer.WriteStartObject();
            writer.WriteString("role", RoleName(message.Role));
            writer.WriteStartArray("parts");
            foreach (ContentPart part in message.Parts)
            {
                WritePart(writer, part);
            }

            writer.WriteEndArray();
            WriteIfSet(writer, "finish_reason", finishReason);
            writer.WriteEndObject();
        }
    });

    private static string Write(Action<Utf8JsonWriter> writeItems)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer);
        writer.WriteStartArray();
        writeItems(writer);
        writer.WriteEndArray();
        writer.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WritePart(Utf8JsonWriter writer, ContentPart part)
    {
        writer.WriteStartObject();
        switch (part)
        {
            case TextPart text:
                writer.WriteString("type", "text");
                writer.WriteString("content", text.Text);
                break;
            case ReasoningPart reasoning:
                writer.WriteString("type", "reasoning");
                writer.WriteString("content", reasoning.Text);
                break;
            case ToolCall call:
                WriteCall(writer, call);
                break;
            case ToolResultPart result:
                writer.WriteString("type", "tool_call_response");
                writer.WriteString("id", result.CallId);
                writer.WriteString("response", result.Text);
                break;
            case Media media:
                // Not even its URL, which may be signed.
                writer.WriteString("type", "media");
                writer.WriteString("modality", ModalityName(media.Kind));
                WriteIfSet(writer, "mime_type", media.MediaType);
                break;
            default:
                writer.WriteString("type", "provider_data");
                break;
        }

        writer.WriteEndObject();
    }

    private static void WriteCall(Utf8JsonWriter writer, ToolCall call)
    {
        writer.WriteString("type", "tool_call");
        writer.WriteString("id", call.Id);
        writer.WriteString("name", call.Name);
        writer.WritePropertyName("arguments");
        if (JsonSyntax.IsValue(call.Arguments.Span))
        {
            writer.WriteRawValue(call.Arguments.Span, skipInputValidation: true);
        }
        else
        {
            writer.WriteStringValue(Encoding.UTF8.GetString(call.Arguments.Span));
        }
    }

    private static string RoleName(MessageRole role) => role switch
    {
        MessageRole.User => "user",
        MessageRole.Assistant => "assistant",
        MessageRole.Tool => "tool",
        _ => "system",
    };

    private static string ModalityName(MediaKind kind) => kind switch
    {
        MediaKind.Image => "image",
        MediaKind.Audio => "audio",
        _ => "document",
    };
    private static void WriteIfSet(Utf8JsonWriter writer, string name, string? value)
    {
        if (value is not null)
        {
            writer.WriteString(name, value);
        }
    }
}
