using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as Chat Completions messages.</summary>
internal readonly partial struct ChatMessages(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    private ReadOnlySpan<byte> SystemRole => OpenAIModels.HasSystemRole(request.Model) ? "system"u8 : "user"u8;

    public void Write()
    {
        bool takesMarkers = request.Host.Has(HostTraits.CacheMarkers);
        int lastCached = takesMarkers ? request.LastCachedMessage : -1;
        Json.WriteStartArray("messages"u8);
        if (request.Instructions is not null)
        {
            bool cache = takesMarkers && request.Settings.Cache is { Instructions: true };
            WriteMessage(SystemRole, [request.Instructions], cache);
        }

        bool afterTool = false;
        for (int i = 0; i < request.Messages.Count; i++)
        {
            Message message = request.Messages[i];
            bool cache = i == lastCached;
            switch (message.Role)
            {
                case MessageRole.Assistant:
                    string text = message.Text;
                    if (text.Length > 0 || message.ToolCalls.Count > 0)
                    {
                        WriteAssistant(message, text, cache);
                        afterTool = false;
                    }

                    break;
                case MessageRole.Tool:
                    WriteResults(message, cache);
                    afterTool = true;
                    if (MediaRules.Attachments(message) is { } attachments)
                    {
                        AcknowledgeResults();
                        WriteMessage("user"u8, attachments, cache: false);
                        afterTool = false;
                    }

                    break;
                default:
                    if (afterTool)
                    {
                        AcknowledgeResults();
                    }

                    WriteMessage(message.Role == MessageRole.User ? "user"u8 : SystemRole, message.Parts, cache);
                    afterTool = false;
                    break;
            }
        }

        Json.WriteEndArray();
    }

    /// <summary>The name of the field that reasoning came in, or empty.</summary>
    private static ReadOnlySpan<byte> FieldOf(ReadOnlySpan<byte> data) => RawJson.Find(data, "field"u8).Trim((byte)'"');

    private static bool BelongsInContent(ContentPart part, ReadOnlySpan<byte> field, ReadOnlySpan<byte> data) =>
        part switch
        {
            ReasoningPart => field.SequenceEqual("content"u8),
            ProviderPart => RawJson.Has(data, "type"u8),
            _ => false,
        };

    private void AcknowledgeResults()
    {
        if (request.Host.Has(HostTraits.AssistantAfterTool))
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

    private void WriteResults(Message message, bool cache)
    {
        for (int i = 0; i < message.Parts.Count; i++)
        {
            var result = (ToolResultPart)message.Parts[i];
            IReadOnlyList<ContentPart> content = result.Content is [TextPart]
                ? result.Content
                : [MediaRules.TextBesideMedia(result)];
            bool isLast = i == message.Parts.Count - 1;
            Json.WriteStartObject();
            Json.WriteString("role"u8, "tool"u8);
            Json.WriteString("tool_call_id"u8, result.CallId);
            WriteContent(content, cache && isLast);
            Json.WriteEndObject();
        }
    }

    private void WriteAssistant(Message message, string text, bool cache)
    {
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

        IReadOnlyList<ToolCall> calls = message.ToolCalls;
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
    }

    /// <summary>
    /// Sends back reasoning and signatures in the fields that they came in. Returns what belongs in the content.
    /// </summary>
    private List<ContentPart>? WriteOwnFields(Message message)
    {
        List<ContentPart>? blocks = null;
        bool takesReasoning = !request.Host.Has(HostTraits.DropsReasoning);
        for (int i = 0; i < message.Parts.Count; i++)
        {
            ContentPart part = message.Parts[i];
            ReadOnlySpan<byte> data = request.DataOf(part);
            if (data.IsEmpty)
            {
                continue;
            }

            ReadOnlySpan<byte> field = FieldOf(data);
            if (BelongsInContent(part, field, data))
            {
                blocks ??= [];
                blocks.Add(part);
            }
            else if (part is ProviderPart)
            {
                Json.WriteProperties(data);
            }
            else if (part is ReasoningPart reasoning && takesReasoning)
            {
                WriteReasoning(reasoning, field);

                // A message has room for one.
                takesReasoning = false;
            }
        }

        if (takesReasoning && request.Host.Has(HostTraits.ReasoningWithCalls) && message.ToolCalls.Count > 0)
        {
            Json.WriteString("reasoning_content"u8, ""u8);
        }

        return blocks;
    }

    private void WriteReasoning(ReasoningPart reasoning, ReadOnlySpan<byte> field)
    {
        if (!field.IsEmpty)
        {
            Json.WriteIfAny(field, reasoning.Text);
        }

        request.Echo(Json, reasoning, "reasoning_details"u8);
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
}
