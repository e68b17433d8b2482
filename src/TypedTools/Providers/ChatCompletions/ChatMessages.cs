using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as Chat Completions messages.</summary>
internal readonly struct ChatMessages(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    // The first reasoning models have no system role.
    private ReadOnlySpan<byte> SystemRole => request.Model.StartsWith("o1-mini", StringComparison.Ordinal) || request.Model.StartsWith("o1-preview", StringComparison.Ordinal) ? "user"u8 : "system"u8;

    public static string? AudioFormat(Media audio) => audio.MediaType?[(audio.MediaType.IndexOf('/', StringComparison.Ordinal) + 1)..] switch
    {
        "mpeg" => "mp3",
        "mp4" => "m4a",
        var subtype => subtype,
    };

    public void Write()
    {
        bool marks = request.Host.Has(HostTraits.CacheMarkers);
        int lastCached = marks ? request.LastCachedMessage : -1;
        Json.WriteStartArray("messages"u8);
        if (request.Instructions is not null)
        {
            WriteMessage(SystemRole, [request.Instructions], marks && request.Settings.Cache is { Instructions: true });
        }

        bool afterTool = false;
        for (int i = 0; i < request.Messages.Count; i++)
        {
            Message message = request.Messages[i];
            switch (message.Role)
            {
                case MessageRole.Assistant:
                    afterTool &= !WriteAssistant(message, i == lastCached);
                    break;
                case MessageRole.Tool:
                    afterTool = !WriteResults(message, i == lastCached);
                    break;
                default:
                    Acknowledge(afterTool);
                    WriteMessage(message.Role == MessageRole.User ? "user"u8 : SystemRole, message.Parts, i == lastCached);
                    afterTool = false;
                    break;
            }
        }

        Json.WriteEndArray();
    }

    private void Acknowledge(bool afterTool)
    {
        if (afterTool && request.Host.Has(HostTraits.AssistantAfterTool))
        {
            Json.WriteRawValue("""{"role":"assistant","content":"OK."}"""u8, skipInputValidation: true);
        }
    }

    private void WriteMessage(ReadOnlySpan<byte> role, IReadOnlyList<ContentPart> parts, bool cache)
    {
        Json.WriteStartObject();
        Json.WriteString("role"u8, role);
        WriteContent(parts, cache);
        Json.WriteEndObject();
    }

    /// <summary>Writes the results, and says whether a user's message with their media follows them.</summary>
    private bool WriteResults(Message message, bool cache)
    {
        for (int i = 0; i < message.Parts.Count; i++)
        {
            var result = (ToolResultPart)message.Parts[i];
            Json.WriteStartObject();
            Json.WriteString("role"u8, "tool"u8);
            Json.WriteString("tool_call_id"u8, result.CallId);
            WriteContent(result.Content is [TextPart] ? result.Content : [MediaRules.TextBesideMedia(result)], cache && i == message.Parts.Count - 1);
            Json.WriteEndObject();
        }

        if (MediaRules.Attachments(message) is not { } attachments)
        {
            return false;
        }

        Acknowledge(afterTool: true);
        WriteMessage("user"u8, attachments, cache: false);
        return true;
    }

    /// <summary>Writes the message, unless it says nothing.</summary>
    private bool WriteAssistant(Message message, bool cache)
    {
        string text = message.Text;
        IReadOnlyList<ToolCall> calls = message.ToolCalls;
        if (text.Length == 0 && calls.Count == 0)
        {
            return false;
        }

        Json.WriteStartObject();
        Json.WriteString("role"u8, "assistant"u8);
        List<ContentPart>? blocks = WriteOwnFields(message);
        if (blocks is not null || (cache && text.Length > 0))
        {
            WriteContent([.. blocks ?? [], text], cache);
        }
        else
        {
            Json.WriteIfAny("content"u8, text);
        }

        if (calls.Count > 0)
        {
            Json.WriteStartArray("tool_calls"u8);
            for (int i = 0; i < calls.Count; i++)
            {
                WriteCall(calls[i]);
            }

            Json.WriteEndArray();
        }

        Json.WriteEndObject();
        return true;
    }

    /// <summary>Sends back reasoning and signatures in the fields that they came in. Returns what belongs in the content.</summary>
    private List<ContentPart>? WriteOwnFields(Message message)
    {
        List<ContentPart>? blocks = null;
        bool hasReasoning = request.Host.Has(HostTraits.DropsReasoning);
        for (int i = 0; i < message.Parts.Count; i++)
        {
            ContentPart part = message.Parts[i];
            ReadOnlySpan<byte> data = request.DataOf(part);
            if (data.IsEmpty)
            {
                continue;
            }

            ReadOnlySpan<byte> field = RawJson.Find(data, "field"u8).Trim((byte)'"');
            if (part is ReasoningPart ? field.SequenceEqual("content"u8) : part is ProviderPart && !RawJson.Find(data, "type"u8).IsEmpty)
            {
                (blocks ??= []).Add(part);
            }
            else if (part is ProviderPart)
            {
                Json.WriteProperties(data);
            }
            else if (part is ReasoningPart reasoning && !hasReasoning)
            {
                hasReasoning = true;
                Json.WriteIfAny(field, field.IsEmpty ? null : reasoning.Text);
                request.Echo(Json, part, "reasoning_details"u8);
            }
        }

        if (!hasReasoning && request.Host.Has(HostTraits.ReasoningWithCalls) && message.ToolCalls.Count > 0)
        {
            Json.WriteString("reasoning_content"u8, ""u8);
        }

        return blocks;
    }

    private void WriteCall(ToolCall call)
    {
        Json.WriteStartTyped("function"u8);
        Json.WriteString("id"u8, call.Id);
        Json.WriteStartObject("function"u8);
        Json.WriteString("name"u8, call.Name);
        Json.WriteString("arguments"u8, call.Arguments.Span);
        Json.WriteEndObject();
        request.Echo(Json, call, "extra_content"u8);
        Json.WriteEndObject();
    }

    private void WriteContent(IReadOnlyList<ContentPart> parts, bool cache)
    {
        // A string is the form that every host takes.
        if (request.IsOnlyText(parts) && !(cache && ContentPart.JoinText(parts).Length > 0))
        {
            Json.WriteString("content"u8, ContentPart.JoinText(parts, "\n\n"));
            return;
        }

        Json.WriteStartArray("content"u8);
        for (int i = 0; i < parts.Count; i++)
        {
            if (parts[i] is not TextPart { Text: "" } && (parts[i] is not ProviderPart || request.Owns(parts[i])))
            {
                WriteBlock(parts[i], cache && i == parts.Count - 1);
            }
        }

        Json.WriteEndArray();
    }

    private void WriteBlock(ContentPart part, bool cache)
    {
        switch (part)
        {
            case TextPart text:
                Json.WriteStartTyped("text"u8);
                Json.WriteString("text"u8, text.Text);
                break;
            case ReasoningPart reasoning:
                Json.WriteStartTyped("thinking"u8);
                Json.WriteStartArray("thinking"u8);
                WriteBlock(reasoning.Text, cache: false);
                Json.WriteEndArray();
                break;
            case Media media:
                WriteMedia(media);
                break;
            default:
                Json.WriteStartObject();
                Json.WriteProperties(request.DataOf(part));
                break;
        }

        if (cache && part is not ProviderPart)
        {
            Json.WriteRaw("cache_control"u8, ToolDeclarations.CacheMarker);
        }

        Json.WriteEndObject();
    }

    private void WriteMedia(Media media)
    {
        ReadOnlySpan<byte> type = media.Kind == MediaKind.Image ? "image_url"u8 : media.Kind == MediaKind.Audio ? "input_audio"u8 : "file"u8;
        Json.WriteStartTyped(type);
        Json.WriteStartObject(type);
        if (media.Kind == MediaKind.Image)
        {
            body.WriteUrl("url"u8, media);
            Json.WriteIfAny("detail"u8, MediaRules.Detail(media));
        }
        else if (media.Kind == MediaKind.Audio)
        {
            body.WriteBase64("data"u8, media.Data);
            Json.WriteString("format"u8, AudioFormat(media));
        }
        else
        {
            body.WriteFile(media);
        }

        Json.WriteEndObject();
    }
}
