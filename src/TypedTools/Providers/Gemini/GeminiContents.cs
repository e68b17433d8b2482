using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Writes a history as Gemini's system instruction and contents.</summary>
internal sealed class GeminiContents(RequestBody body, WireRequest request)
{
    private Utf8JsonWriter Json => body.Json;

    private static ReadOnlySpan<byte> Signature => "thoughtSignature"u8;

    private GeminiModel Model { get; } = new(request.Model);

    public void Write()
    {
        WriteSystem();
        Action? openingBlock = request.IsConversion ? null : WriteNudge;
        var turns = new TurnWriter(Json, assistant: "model", content: "parts", openingBlock);
        Json.WriteStartArray("contents"u8);
        foreach (Message message in request.Messages)
        {
            if (message.Role != MessageRole.System)
            {
                WriteMessage(turns, message);
            }
        }

        turns.Close();
        Json.WriteEndArray();
    }

    private static string FileUri(string fileId)
    {
        if (fileId.Contains("://", StringComparison.Ordinal))
        {
            return fileId;
        }

        string name = fileId[(fileId.LastIndexOf('/') + 1)..];
        return GeminiWire.Files + name;
    }

    private bool FitsInResult(Media media) =>
        Model.TakesMediaInResults
        && MediaRules.IsInline(media)
        && media.MediaType is "image/png" or "image/jpeg" or "image/webp" or MediaRules.Pdf;

    private bool IsSent(ContentPart part) =>
        request.Owns(part) || part is not (TextPart { Text: "" } or ReasoningPart or ProviderPart);

    private void WriteSystem()
    {
        List<string> texts = request.SystemTexts();
        if (texts.Count == 0)
        {
            return;
        }

        Json.WriteStartObject("systemInstruction"u8);
        Json.WriteStartArray("parts"u8);
        foreach (string text in texts)
        {
            WritePart(text);
        }

        Json.WriteEndArray();
        Json.WriteEndObject();
    }

    private void WriteNudge() => WritePart(WireRequest.Nudge);

    private void WriteMessage(TurnWriter turns, Message message)
    {
        ToolCall? firstCall = message.ToolCalls is [var first, ..] ? first : null;
        WriteTurn(turns, message.Role, message.Parts, firstCall);
        if (message.Role != MessageRole.Tool)
        {
            return;
        }

        // Results have a turn to themselves.
        turns.Close();
        if (MediaRules.Attachments(message, media => !FitsInResult(media)) is { } attachments)
        {
            WriteTurn(turns, MessageRole.User, attachments, firstCall: null);
        }
    }

    private void WriteTurn(TurnWriter turns, MessageRole role, IReadOnlyList<ContentPart> parts, ToolCall? firstCall)
    {
        foreach (ContentPart part in parts)
        {
            if (IsSent(part))
            {
                turns.Enter(role);
                WritePart(part, needsSignature: part == firstCall && Model.NeedsSignatures);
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
        else if (needsSignature && !request.HasData(part, Signature))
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
            Json.WriteString("fileUri"u8, FileUri(id));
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
        if (media is { Kind: MediaKind.Image, Detail: not ImageDetail.Auto } && Model.TakesImageResolution)
        {
            ReadOnlySpan<byte> resolution = media.Detail == ImageDetail.Low
                ? """{"level":"MEDIA_RESOLUTION_LOW"}"""u8
                : """{"level":"MEDIA_RESOLUTION_HIGH"}"""u8;
            Json.WriteRaw("mediaResolution"u8, resolution);
        }
    }
}
