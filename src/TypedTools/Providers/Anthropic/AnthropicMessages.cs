using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as Anthropic's system blocks and messages.</summary>
internal sealed class AnthropicMessages(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    public void Write()
    {
        WriteSystem();
        ContentPart? lastCached = LastCached(out int cachedMessage);
        Json.WriteStartArray("messages"u8);
        var turns = new TurnWriter(Json, "assistant", "content", request.Endpoint is null ? null : () => WriteBlock(WireRequest.Nudge, cache: false));
        for (int i = 0; i < request.Messages.Count; i++)
        {
            Message message = request.Messages[i];
            for (int j = 0; message.Role != MessageRole.System && j < message.Parts.Count; j++)
            {
                if (IsSent(message.Parts[j]))
                {
                    bool cache = i == cachedMessage && message.Parts[j] == lastCached;
                    lastCached = cache ? null : lastCached;
                    turns.Enter(message.Role);
                    WriteBlock(message.Parts[j], cache);
                }
            }
        }

        turns.Close();
        Json.WriteEndArray();
    }

    private void WriteSystem()
    {
        List<string> texts = request.SystemTexts();
        if (texts.Count > 0)
        {
            // The marker goes on the instructions, which stay the same when a summary after them changes.
            Json.WriteStartArray("system"u8);
            for (int i = 0; i < texts.Count; i++)
            {
                WriteBlock(texts[i], i == 0 && request.Settings.Cache is { Instructions: true });
            }

            Json.WriteEndArray();
        }
    }

    /// <summary>The last block of the cached messages that can hold a marker.</summary>
    private ContentPart? LastCached(out int at)
    {
        for (at = request.LastCachedMessage; at >= 0; at--)
        {
            Message message = request.Messages[at];
            if (message.Role != MessageRole.System && message.Parts.LastOrDefault(part => part is not (ReasoningPart or ProviderPart) && IsSent(part)) is { } last)
            {
                return last;
            }
        }

        return null;
    }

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
            case ReasoningPart reasoning when !RawJson.Find(request.DataOf(part), "signature"u8).IsEmpty:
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
            // An error may not be empty.
            Json.WriteIfAny("content"u8, !string.IsNullOrWhiteSpace(result.Text) ? result.Text : result.IsError ? "The call failed." : null);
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
        Json.WriteIfAny("title"u8, media.Kind == MediaKind.Document ? media.FileName : null);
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
