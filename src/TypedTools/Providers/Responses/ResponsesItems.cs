using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as the input items of Responses.</summary>
internal readonly struct ResponsesItems(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    public void Write()
    {
        Json.WriteIfAny("instructions"u8, request.Instructions);
        Json.WriteStartArray("input"u8);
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
                    Json.WriteStartObject();
                    Json.WriteString("role"u8, message.Role == MessageRole.User ? "user"u8 : "system"u8);
                    WriteContent("content"u8, message.Parts, separator: "\n\n");
                    Json.WriteEndObject();
                    break;
            }
        }

        Json.WriteEndArray();
    }

    private void WriteResults(Message message)
    {
        foreach (ToolResultPart result in message.ToolResults)
        {
            Json.WriteStartTyped("function_call_output"u8);
            Json.WriteString("call_id"u8, result.CallId);
            WriteContent("output"u8, result.Content, separator: "\n");
            Json.WriteEndObject();
        }
    }

    private void WriteAssistant(Message message)
    {
        // Reasoning and the item after it name each other by id, so ids go only where the reasoning does.
        bool afterReasoning = false;
        for (int i = 0; i < message.Parts.Count; i++)
        {
            switch (message.Parts[i])
            {
                case ReasoningPart reasoning when CanReplay(message, i):
                    afterReasoning = true;
                    Json.WriteRawValue(request.DataOf(reasoning), skipInputValidation: true);
                    break;
                case TextPart text when text.Text.Length > 0 || (afterReasoning && request.Owns(text)):
                    WriteText(text, asItem: afterReasoning || request.HasData(text, "annotations"u8));
                    break;
                case ToolCall call:
                    WriteCall(call, withItemId: afterReasoning);
                    break;
                case ProviderPart item when request.Owns(item):
                    Json.WriteRawValue(request.DataOf(item), skipInputValidation: true);
                    break;
            }
        }
    }

    private bool CanReplay(Message message, int at)
    {
        ReadOnlySpan<byte> item = request.DataOf(message.Parts[at]);
        if (item.IsEmpty)
        {
            return false;
        }

        if (request.IsConversion)
        {
            return true;
        }

        // A reasoning item is rejected without the item that followed it.
        ContentPart? next = message.Parts.Skip(at).FirstOrDefault(static part => part is not ReasoningPart);
        if (next is null)
        {
            return false;
        }

        bool nextIsLinked = next is ToolCall || request.Owns(next);
        if (!nextIsLinked && RawJson.Has(item, "id"u8))
        {
            return false;
        }

        // Nothing is stored, so it cannot be found by its id alone.
        return RawJson.Has(item, "encrypted_content"u8) || RawJson.Find(item, "content"u8).Contains((byte)'{');
    }

    private void WriteText(TextPart text, bool asItem)
    {
        Json.WriteStartObject();
        Json.WriteString("role"u8, "assistant"u8);
        request.Echo(Json, text, "phase"u8);
        if (asItem && request.HasData(text, "id"u8))
        {
            WriteMessageItem(text);
        }
        else
        {
            Json.WriteString("content"u8, text.Text);
        }

        Json.WriteEndObject();
    }

    /// <summary>Writes the properties of a message as the provider made it.</summary>
    private void WriteMessageItem(TextPart text)
    {
        ReadOnlySpan<byte> annotations = RawJson.Find(request.DataOf(text), "annotations"u8);
        request.Echo(Json, text, "id"u8);
        Json.WriteString("type"u8, "message"u8);
        Json.WriteString("status"u8, "completed"u8);
        Json.WriteStartArray("content"u8);
        Json.WriteStartTyped("output_text"u8);
        Json.WriteString("text"u8, text.Text);
        Json.WriteRaw("annotations"u8, annotations.IsEmpty ? "[]"u8 : annotations);
        Json.WriteRaw("logprobs"u8, "[]"u8);
        Json.WriteEndObject();
        Json.WriteEndArray();
    }

    private void WriteCall(ToolCall call, bool withItemId)
    {
        Json.WriteStartTyped("function_call"u8);
        if (withItemId)
        {
            request.Echo(Json, call, "id"u8);
        }

        request.Echo(Json, call, "namespace"u8);
        Json.WriteString("call_id"u8, call.Id);
        Json.WriteString("name"u8, call.Name);
        Json.WriteString("arguments"u8, call.Arguments.Span);
        Json.WriteEndObject();
    }

    private void WriteContent(ReadOnlySpan<byte> name, IReadOnlyList<ContentPart> parts, string separator)
    {
        if (request.IsOnlyText(parts))
        {
            Json.WriteString(name, ContentPart.JoinText(parts, separator));
            return;
        }

        Json.WriteStartArray(name);
        foreach (ContentPart part in parts)
        {
            if (part is TextPart text)
            {
                Json.WriteStartTyped("input_text"u8);
                Json.WriteString("text"u8, text.Text);
                Json.WriteEndObject();
            }
            else if (part is Media media)
            {
                WriteMedia(media);
            }
            else if (request.Owns(part))
            {
                Json.WriteRawValue(request.DataOf(part), skipInputValidation: true);
            }
        }

        Json.WriteEndArray();
    }

    private void WriteMedia(Media media)
    {
        Json.WriteStartTyped(media.Kind == MediaKind.Image ? "input_image"u8 : "input_file"u8);
        if (media is { Kind: MediaKind.Image, FileId: null })
        {
            body.WriteUrl("image_url"u8, media);
        }
        else
        {
            body.WriteFile(media);
        }

        if (media.Kind == MediaKind.Image)
        {
            Json.WriteString("detail"u8, MediaRules.Detail(media) ?? "auto");
        }

        Json.WriteEndObject();
    }
}
