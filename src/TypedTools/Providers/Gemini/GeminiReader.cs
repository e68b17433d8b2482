using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads a Gemini reply. A stream is a series of replies whose parts add up.</summary>
internal sealed class GeminiReader(WireRequest request) : ReplyReader(request)
{
    private const string Signature = "thoughtSignature";

    private JsonTree? _grounding;

    /// <summary>Adds the parts of one of the model's turns.</summary>
    public void AddParts(JsonElement content)
    {
        foreach (JsonElement part in content.Items("parts"u8))
        {
            string? signature = SignatureOf(part);
            PartDraft? draft = AddPart(part, isSigned: signature is not null);
            if (signature is not null)
            {
                draft?.Keep(Signature, signature);
            }
        }
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        JsonElement candidate = root.Get("candidates"u8).First();
        if (candidate.Count("index"u8) == 0)
        {
            AddParts(candidate.Get("content"u8));
            if (JsonTree.From(candidate.Get("groundingMetadata"u8)) is { Keys.Count: > 0 } grounding)
            {
                _grounding = grounding;
            }

            ReadFinish(candidate.Text("finishReason"u8), root.Get("promptFeedback"u8).Text("blockReason"u8));
        }

        JsonElement usage = root.Get("usageMetadata"u8);
        if (usage.Get("promptTokenCount"u8).Exists())
        {
            Usage = ReadUsage(usage);
        }

        Id ??= root.Text("responseId"u8);
        Model ??= root.Text("modelVersion"u8);
        IsComplete = ProviderFinish is not null || (isWhole && candidate.IsObject());
    }

    protected override void Close()
    {
        PartDraft? lastText = Parts.FindLast(static part => part.Kind == DeltaKind.Text);
        lastText?.Keep("groundingMetadata", _grounding);
    }

    private static string? SignatureOf(JsonElement part)
    {
        string? signature = part.Text("thoughtSignature"u8) ?? part.Text("thought_signature"u8);
        return signature is "" or GeminiWire.ForeignSignature ? null : signature;
    }

    private static Usage ReadUsage(JsonElement usage) => new()
    {
        InputTokens = usage.Count("promptTokenCount"u8) + usage.Count("toolUsePromptTokenCount"u8),
        OutputTokens = usage.Count("candidatesTokenCount"u8) + usage.Count("thoughtsTokenCount"u8),
        CachedTokens = usage.Count("cachedContentTokenCount"u8),
        ReasoningTokens = usage.Count("thoughtsTokenCount"u8),
    };

    private static Media ReadBlob(JsonElement blob)
    {
        string? givenType = blob.Text("mimeType"u8) ?? blob.Text("mime_type"u8);
        string type = MediaTypes.Normalize(givenType) ?? "application/octet-stream";

        // The data may be in the alphabet for URLs.
        string data = blob.Text("data"u8) ?? "";
        string base64 = data.Replace('-', '+').Replace('_', '/');
        return new Media(MediaTypes.KindOf(type), type) { Data = Convert.FromBase64String(base64) };
    }

    private void ReadFinish(string? finishReason, string? blockReason)
    {
        string? reason = finishReason ?? blockReason;
        if (reason is null or "" or "FINISH_REASON_UNSPECIFIED")
        {
            return;
        }

        ProviderFinish = reason;
        Finish = finishReason switch
        {
            "STOP" => FinishReason.Stop,
            "MAX_TOKENS" => FinishReason.MaxTokens,
            "SAFETY" or "RECITATION" or "BLOCKLIST" or "PROHIBITED_CONTENT" or "SPII" => FinishReason.ContentFilter,
            "IMAGE_SAFETY" or "IMAGE_PROHIBITED_CONTENT" or "IMAGE_RECITATION" => FinishReason.ContentFilter,

            // The prompt itself was blocked.
            null => FinishReason.ContentFilter,
            _ => FinishReason.Other,
        };
    }

    /// <summary>Adds a part, and returns the draft that is to hold its signature, if one is.</summary>
    private PartDraft? AddPart(JsonElement part, bool isSigned)
    {
        JsonElement function = part.Get("functionCall"u8).Or(part.Get("function_call"u8));
        if (function.IsObject())
        {
            PartDraft call = AddCall(function.Text("id"u8), function.Text("name"u8));
            Append(call, function.Get("args"u8).TextOrJson());
            return call;
        }

        if (part.Text("text"u8) is { } text)
        {
            if (text.Length == 0 && !isSigned)
            {
                return null;
            }

            DeltaKind kind = part.Get("thought"u8).IsTrue() ? DeltaKind.Reasoning : DeltaKind.Text;
            PartDraft draft = ContinueOrAdd(kind, isSigned);
            Append(draft, text);
            return draft;
        }

        JsonElement blob = part.Get("inlineData"u8).Or(part.Get("inline_data"u8));
        if (blob.IsObject())
        {
            return Add(new PartDraft(kind: null) { Media = ReadBlob(blob) });
        }

        if (JsonTree.From(part) is { Keys.Count: > 0 } unknown)
        {
            Add(new PartDraft(kind: null) { Data = unknown });
        }

        return null;
    }

    /// <summary>
    /// Text joins the part before it, as a whole reply has it, unless that would put two signatures on one part.
    /// </summary>
    private PartDraft ContinueOrAdd(DeltaKind kind, bool isSigned)
    {
        if (Parts is [.., var last] && last.Kind == kind)
        {
            bool bothAreSigned = isSigned && last.Data?[Signature] is not null;
            if (!bothAreSigned)
            {
                return last;
            }
        }

        JsonTree? data = kind == DeltaKind.Reasoning ? JsonTree.Object() : null;
        return Add(new PartDraft(kind) { Data = data });
    }
}
