using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Writes a history as Ollama messages. Results have no ids, and match their calls by name and order.
/// </summary>
internal readonly struct OllamaMessages(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    public void Write()
    {
        Json.WriteStartArray("messages"u8);
        if (request.Instructions is { } system)
        {
            WriteMessage("system"u8, [system]);
        }

        foreach (Message message in request.Messages)
        {
            switch (message.Role)
            {
                case MessageRole.Assistant:
                    WriteAssistant(message);
                    break;
                case MessageRole.Tool:
                    WriteResults(message);
                    break;
                default:
                    WriteMessage(message.Role == MessageRole.User ? "user"u8 : "system"u8, message.Parts);
                    break;
            }
        }

        Json.WriteEndArray();
    }

    private void StartMessage(ReadOnlySpan<byte> role, string content)
    {
        Json.WriteStartObject();
        Json.WriteString("role"u8, role);
        Json.WriteString("content"u8, content);
    }

    private void WriteMessage(ReadOnlySpan<byte> role, IReadOnlyList<ContentPart> parts)
    {
        StartMessage(role, ContentPart.JoinText(parts, "\n\n"));
        if (MediaRules.Any(parts))
        {
            Json.WriteStartArray("images"u8);
            foreach (ContentPart part in parts)
            {
                if (part is Media image)
                {
                    body.WriteBase64(image.Data);
                }
            }

            Json.WriteEndArray();
        }

        Json.WriteEndObject();
    }

    private void WriteResults(Message message)
    {
        foreach (ToolResultPart result in message.ToolResults)
        {
            StartMessage("tool"u8, MediaRules.TextBesideMedia(result));
            Json.WriteString("tool_name"u8, result.Name);
            Json.WriteEndObject();
        }

        if (MediaRules.Attachments(message) is { } attachments)
        {
            WriteMessage("user"u8, attachments);
        }
    }

    private void WriteAssistant(Message message)
    {
        if (message.Text.Length == 0 && message.ToolCalls.Count == 0)
        {
            return;
        }

        StartMessage("assistant"u8, message.Text);
        Json.WriteIfAny("thinking"u8, OwnThinking(message));
        if (message.ToolCalls.Count > 0)
        {
            Json.WriteStartArray("tool_calls"u8);
            foreach (ToolCall call in message.ToolCalls)
            {
                WriteCall(call);
            }

            Json.WriteEndArray();
        }

        Json.WriteEndObject();
    }

    private string OwnThinking(Message message)
    {
        string thinking = "";
        foreach (ContentPart part in message.Parts)
        {
            if (part is ReasoningPart reasoning && request.Owns(part))
            {
                thinking += reasoning.Text;
            }
        }

        return thinking;
    }

    private void WriteCall(ToolCall call)
    {
        Json.WriteStartObject();
        Json.WriteStartObject("function"u8);
        Json.WriteString("name"u8, call.Name);
        Json.WriteRaw("arguments"u8, call.Arguments.Span);
        Json.WriteEndObject();
        Json.WriteEndObject();
    }
}
