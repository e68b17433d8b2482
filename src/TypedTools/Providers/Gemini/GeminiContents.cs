using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as Gemini's system instruction and contents.</summary>
internal sealed class GeminiContents(RequestBody body, WireRequest request)
{
    // Version 3 brought required signatures, media inside results and a resolution for each image.
    private readonly bool _isModern = GeminiWire.VersionOf(request) is 0 or >= 30;

    private Utf8JsonWriter Json => body.Json;

    private static ReadOnlySpan<byte> Signature => "thoughtSignature"u8;

    public void Write()
    {
        if (request.SystemTexts() is { Count: > 0 } texts)
        {
            Json.WriteStartObject("systemInstruction"u8);
            Json.WriteStartArray("parts"u8);
            texts.ForEach(text => WritePart(text));
            Json.WriteEndArray();
            Json.WriteEndObject();
        }

        Json.WriteStartArray("contents"u8);
        var turns = new TurnWriter(Json, "model", "parts", request.Endpoint is null ? null : () => WritePart(WireRequest.Nudge));
        foreach (Message message in request.Messages)
        {
            WriteTurn(turns, message.Role, message.Role == MessageRole.System ? [] : message.Parts, message.ToolCalls is [var first, ..] ? first : null);
            if (message.Role == MessageRole.Tool)
            {
                // Results have a turn to themselves.
                turns.Close();
                WriteTurn(turns, MessageRole.User, MediaRules.Attachments(message, media => !FitsInResult(media)) ?? [], null);
            }
        }

        turns.Close();
        Json.WriteEndArray();
    }

    private bool FitsInResult(Media media) =>
        _isModern && MediaRules.IsInline(media) && media.MediaType is "image/png" or "image/jpeg" or "image/webp" or MediaRules.Pdf;

    private void WriteTurn(TurnWriter turns, MessageRole role, IReadOnlyList<ContentPart> parts, ToolCall? firstCall)
    {
        foreach (ContentPart part in parts)
        {
            if (request.Owns(part) || part is not (TextPart { Text: "" } or ReasoningPart or ProviderPart))
            {
                turns.Enter(role);
                WritePart(part, needsSignature: part == firstCall && _isModern);
            }
        }
    }

    private void WritePart(ContentPart part, bool needsSignature = false)
    {
        Json.WriteStartObject();
        switch (part)
        {
            case TextPart text:
                Json.WriteString("text"u8, text.Text);
                break;
            case ReasoningPart reasoning:
                Json.WriteString("text"u8, reasoning.Text);
                Json.WriteBoolean("thought"u8, true);
                break;
            case ToolCall call:
                Json.WriteStartObject("functionCall"u8);
                Json.WriteString("id"u8, call.Id);
                Json.WriteString("name"u8, call.Name);
                Json.WriteRaw("args"u8, call.Arguments.Span);
                Json.WriteEndObject();
                break;
            case ToolResultPart result:
                WriteResult(result);
                break;
            case Media media:
                WriteMedia(media);
                WriteResolution(media);
                break;
        }

        if (part is ProviderPart)
        {
            Json.WriteProperties(request.DataOf(part));
        }
        else if (needsSignature && RawJson.Find(request.DataOf(part), Signature).IsEmpty)
        {
            Json.WriteString(Signature, GeminiWire.ForeignSignature);
        }
        else
        {
            request.Echo(Json, part, Signature);
        }

        Json.WriteEndObject();
    }

    private void WriteResult(ToolResultPart result)
    {
        Json.WriteStartObject("functionResponse"u8);
        Json.WriteString("id"u8, result.CallId);
        Json.WriteString("name"u8, result.Name);
        Json.WriteStartObject("response"u8);
        Json.WriteString(result.IsError ? "error"u8 : "result"u8, MediaRules.TextBesideMedia(result));
        Json.WriteEndObject();
        if (MediaRules.Any(result.Content, FitsInResult))
        {
            Json.WriteStartArray("parts"u8);
            foreach (ContentPart part in result.Content)
            {
                if (part is Media media && FitsInResult(media))
                {
                    Json.WriteStartObject();
                    WriteMedia(media);
                    Json.WriteEndObject();
                }
            }

            Json.WriteEndArray();
        }

        Json.WriteEndObject();
    }

    private void WriteMedia(Media media)
    {
        Json.WriteStartObject(MediaRules.IsInline(media) ? "inlineData"u8 : "fileData"u8);
        Json.WriteIfAny("mimeType"u8, media.MediaType);
        if (media.FileId is { } id)
        {
            Json.WriteString("fileUri"u8, id.Contains("://", StringComparison.Ordinal) ? id : GeminiWire.Files + id[(id.LastIndexOf('/') + 1)..]);
        }
        else if (media.Url is not null)
        {
            body.WriteUrl("fileUri"u8, media);
        }
        else
        {
            body.WriteBase64("data"u8, media.Data);
        }

        Json.WriteEndObject();
    }

    private void WriteResolution(Media media)
    {
        if (media is { Kind: MediaKind.Image, Detail: not ImageDetail.Auto } && GeminiWire.VersionOf(request) >= 30)
        {
            Json.WriteRaw("mediaResolution"u8, media.Detail == ImageDetail.Low ? """{"level":"MEDIA_RESOLUTION_LOW"}"""u8 : """{"level":"MEDIA_RESOLUTION_HIGH"}"""u8);
        }
    }
}
