using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads a Gemini reply. A stream is a series of replies whose parts add up.</summary>
internal sealed class GeminiReader(WireRequest request) : ReplyReader(request)
{
    private const string Signature = "thoughtSignature";

    private JsonTree? _grounding;

    /// <summary>Adds the parts of one of the model's turns.</summary>
    public GeminiReader AddParts(JsonElement content)
    {
        foreach (JsonElement part in content.Items("parts"u8))
        {
            string? signature = part.Text("thoughtSignature"u8) ?? part.Text("thought_signature"u8);
            signature = signature is "" or GeminiWire.ForeignSignature ? null : signature;
            PartDraft? draft = AddPart(part, isSigned: signature is not null);
            if (signature is not null)
            {
                draft?.Keep(Signature, signature);
            }
        }

        return this;
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        JsonElement candidate = root.Get("candidates"u8).First();
        if (candidate.Count("index"u8) == 0)
        {
            AddParts(candidate.Get("content"u8));
            _grounding = JsonTree.From(candidate.Get("groundingMetadata"u8)) is { Keys.Count: > 0 } grounding ? grounding : _grounding;
            ReadFinish(candidate.Text("finishReason"u8), root.Get("promptFeedback"u8).Text("blockReason"u8));
        }

        JsonElement usage = root.Get("usageMetadata"u8);
        if (usage.Get("promptTokenCount"u8).Exists())
        {
            Usage = new()
            {
                InputTokens = usage.Count("promptTokenCount"u8) + usage.Count("toolUsePromptTokenCount"u8),
                OutputTokens = usage.Count("candidatesTokenCount"u8) + usage.Count("thoughtsTokenCount"u8),
                CachedTokens = usage.Count("cachedContentTokenCount"u8),
                ReasoningTokens = usage.Count("thoughtsTokenCount"u8),
            };
        }

        Id ??= root.Text("responseId"u8);
        Model ??= root.Text("modelVersion"u8);
        IsComplete = ProviderFinish is not null || (isWhole && candidate.IsObject());
    }

    protected override void Close() => Parts.FindLast(static part => part.Kind == DeltaKind.Text)?.Keep("groundingMetadata", _grounding);

    private void ReadFinish(string? reason, string? blocked)
    {
        if ((reason ?? blocked) is not (null or "" or "FINISH_REASON_UNSPECIFIED"))
        {
            ProviderFinish = reason ?? blocked;
            Finish = reason switch
            {
                "STOP" => FinishReason.Stop,
                "MAX_TOKENS" => FinishReason.MaxTokens,
                null or "SAFETY" or "RECITATION" or "BLOCKLIST" or "PROHIBITED_CONTENT" or "SPII" or "IMAGE_SAFETY" or "IMAGE_PROHIBITED_CONTENT" or "IMAGE_RECITATION" => FinishReason.ContentFilter,
                _ => FinishReason.Other,
            };
        }
    }

    private PartDraft? AddPart(JsonElement part, bool isSigned)
    {
        if (part.Get("functionCall"u8).Or(part.Get("function_call"u8)) is { ValueKind: JsonValueKind.Object } function)
        {
            PartDraft call = AddCall(function.Text("id"u8), function.Text("name"u8));
            Append(call, function.Get("args"u8).TextOrJson());
            return call;
        }

        if (part.Text("text"u8) is { } text)
        {
            return text.Length == 0 && !isSigned ? null : AddText(part.Get("thought"u8).IsTrue() ? DeltaKind.Reasoning : DeltaKind.Text, text, isSigned);
        }

        if (part.Get("inlineData"u8).Or(part.Get("inline_data"u8)) is { ValueKind: JsonValueKind.Object } blob)
        {
            string type = MediaTypes.Normalize(blob.Text("mimeType"u8) ?? blob.Text("mime_type"u8)) ?? "application/octet-stream";
            return Add(new(null) { Media = new Media(MediaTypes.KindOf(type), type) { Data = Convert.FromBase64String(blob.Text("data"u8)?.Replace('-', '+').Replace('_', '/') ?? "") } });
        }

        if (JsonTree.From(part) is { Keys.Count: > 0 } unknown)
        {
            Add(new(null) { Data = unknown });
        }

        return null;
    }

    /// <summary>Joins text to the part before it, as a whole reply has it, unless that would put two signatures on one part.</summary>
    private PartDraft AddText(DeltaKind kind, string text, bool isSigned)
    {
        PartDraft part = Parts is [.., var last] && last.Kind == kind && !(isSigned && last.Data?[Signature] is not null)
            ? last
            : Add(new(kind) { Data = kind == DeltaKind.Reasoning ? JsonTree.Object() : null });
        Append(part, text);
        return part;
    }
}
