using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as Anthropic's system blocks and messages.</summary>
internal sealed class AnthropicMessages(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    public void Write()
    {
        WriteSystem();
        WriteMessages();
    }

    private static string? TextOf(ToolResultPart result)
    {
        string text = result.Text;
        if (!string.IsNullOrWhiteSpace(text))
        {
            return text;
        }

        // An error may not be empty.
        return result.IsError ? "The call failed." : null;
    }

    private void WriteSystem()
    {
        List<string> texts = request.SystemTexts();
        if (texts.Count == 0)
        {
            return;
        }

        // The marker goes on the instructions, which stay the same when a summary after them changes.
        bool cachesInstructions = request.Settings.Cache is { Instructions: true };
        Json.WriteStartArray("system"u8);
        for (int i = 0; i < texts.Count; i++)
        {
            WriteBlock(texts[i], cache: cachesInstructions && i == 0);
        }

        Json.WriteEndArray();
    }

    private void WriteMessages()
    {
        (int markedMessage, ContentPart? markedPart) = FindCacheMark();
        Action? openingBlock = request.IsConversion ? null : WriteNudge;
        var turns = new TurnWriter(Json, assistant: "assistant", content: "content", openingBlock);
        Json.WriteStartArray("messages"u8);
        for (int i = 0; i < request.Messages.Count; i++)
        {
            Message message = request.Messages[i];
            if (message.Role != MessageRole.System)
            {
                WriteParts(turns, message, i == markedMessage ? markedPart : null);
            }
        }

        turns.Close();
        Json.WriteEndArray();
    }

    private void WriteNudge() => WriteBlock(WireRequest.Nudge, cache: false);

    private void WriteParts(TurnWriter turns, Message message, ContentPart? markedPart)
    {
        for (int i = 0; i < message.Parts.Count; i++)
        {
            ContentPart part = message.Parts[i];
            if (!IsSent(part))
            {
                continue;
            }

            bool cache = part == markedPart;
            turns.Enter(message.Role);
            WriteBlock(part, cache);
            if (cache)
            {
                // A message may hold the same part twice.
                markedPart = null;
            }
        }
    }

    /// <summary>The last block of the cached messages that can hold a marker.</summary>
    private (int Message, ContentPart? Part) FindCacheMark()
    {
        for (int i = request.LastCachedMessage; i >= 0; i--)
        {
            Message message = request.Messages[i];
            if (message.Role != MessageRole.System && message.Parts.LastOrDefault(CanHoldMarker) is { } last)
            {
                return (i, last);
            }
        }

        return (-1, null);
    }

    private bool CanHoldMarker(ContentPart part) => part is not (ReasoningPart or ProviderPart) && IsSent(part);

    private bool IsSent(ContentPart part) => part switch
    {
        TextPart text => !string.IsNullOrWhiteSpace(text.Text),
        ReasoningPart or ProviderPart => request.Owns(part),
        _ => true,
    };

    private void WriteBlock(ContentPart part, bool cache)
    {
        switch (part)
        {
            case TextPart text:
                Json.WriteStartTyped("text"u8);
                Json.WriteString("text"u8, text.Text);
                request.Echo(Json, part, "citations"u8);
                break;
            case ReasoningPart reasoning when request.HasData(part, "signature"u8):
                Json.WriteStartTyped("thinking"u8);
                Json.WriteString("thinking"u8, reasoning.Text);
                request.Echo(Json, part, "signature"u8);
                break;
            case ToolCall call:
                Json.WriteStartTyped("tool_use"u8);
                Json.WriteString("id"u8, call.Id);
                Json.WriteString("name"u8, call.Name);
                Json.WriteRaw("input"u8, call.Arguments.Span);
                request.Echo(Json, part, "caller"u8);
                break;
            case ToolResultPart result:
                WriteResult(result);
                break;
            case Media media:
                WriteMedia(media);
                break;
            default:
                Json.WriteStartObject();
                Json.WriteProperties(request.DataOf(part));
                break;
        }

        if (cache)
        {
            Json.WriteRaw("cache_control"u8, ToolDeclarations.CacheMarker);
        }

        Json.WriteEndObject();
    }

    private void WriteResult(ToolResultPart result)
    {
        Json.WriteStartTyped("tool_result"u8);
        Json.WriteString("tool_use_id"u8, result.CallId);
        if (result.IsError)
        {
            Json.WriteBoolean("is_error"u8, true);
        }

        if (!MediaRules.Any(result.Content))
        {
            Json.WriteIfAny("content"u8, TextOf(result));
            return;
        }

        Json.WriteStartArray("content"u8);
        foreach (ContentPart part in result.Content.Where(IsSent))
        {
            WriteBlock(part, cache: false);
        }

        Json.WriteEndArray();
    }

    private void WriteMedia(Media media)
    {
        Json.WriteStartTyped(media.Kind == MediaKind.Image ? "image"u8 : "document"u8);
        if (media.Kind == MediaKind.Document)
        {
            Json.WriteIfAny("title"u8, media.FileName);
        }

        Json.WritePropertyName("source"u8);
        if (media.FileId is not null)
        {
            Json.WriteStartTyped("file"u8);
            Json.WriteString("file_id"u8, media.FileId);
        }
        else if (media.Url is not null)
        {
            Json.WriteStartTyped("url"u8);
            body.WriteUrl("url"u8, media);
        }
        else if (MediaRules.IsText(media))
        {
            Json.WriteStartTyped("text"u8);
            Json.WriteString("media_type"u8, "text/plain"u8);
            Json.WriteString("data"u8, media.Data.Span);
        }
        else
        {
            Json.WriteStartTyped("base64"u8);
            Json.WriteString("media_type"u8, media.MediaType);
            body.WriteBase64("data"u8, media.Data);
        }

        Json.WriteEndObject();
    }
}
