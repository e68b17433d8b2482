using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Gemini contents back. The service takes each name in camel case and in snake case, and so do we.</summary>
internal static class GeminiHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        history.Add(MessageRole.System, Parts(json.Get("systemInstruction"u8).Or(json.Get("system_instruction"u8)), history));
        foreach (JsonElement content in HistoryDraft.ListOf(json.Get("contents"u8).Or(json.Get("candidates"u8).First().Get("content"u8)).Or(json)))
        {
            // The role may be left out of a user's turn.
            bool isUser = !content.Get("role"u8).Exists() && content.Get("parts"u8).Exists();
            if (!isUser && HistoryDraft.RoleOf(content) == MessageRole.Assistant)
            {
                history.Add(MessageRole.Assistant, new GeminiReader(history.Request).AddParts(content).ToParts());
            }
            else
            {
                history.Add(MessageRole.User, Parts(content, history));
            }
        }
    }

    /// <summary>Returns the text and media, and adds the results to the history.</summary>
    private static List<ContentPart> Parts(JsonElement content, HistoryDraft history)
    {
        List<ContentPart> parts = [];
        foreach (JsonElement part in HistoryDraft.ListOf(content.Get("parts"u8)))
        {
            if (part.Get("functionResponse"u8).Or(part.Get("function_response"u8)) is { ValueKind: JsonValueKind.Object } result)
            {
                AddResult(result, history);
            }
            else
            {
                parts.Add(part.Text("text"u8) is { } text ? text : ReadMedia(part, history));
            }
        }

        return parts;
    }

    private static void AddResult(JsonElement result, HistoryDraft history)
    {
        // A result must be an object, so clients wrap it in one.
        JsonElement response = result.Get("response"u8);
        bool isWrapper = response.IsObject() && response.GetPropertyCount() == 1;
        JsonElement error = isWrapper ? response.Get("error"u8) : default;
        JsonElement value = isWrapper ? error.Or(response.Get("result"u8)).Or(response.Get("output"u8)).Or(response) : response;
        history.AddResult(result.Text("id"u8), result.Text("name"u8), [value.TextOrJson() ?? "", .. Parts(result, history)], error.Exists());
    }

    private static ContentPart ReadMedia(JsonElement part, HistoryDraft history)
    {
        JsonElement media = part.Get("inlineData"u8).Or(part.Get("inline_data"u8)).Or(part.Get("fileData"u8)).Or(part.Get("file_data"u8));
        string? type = MediaTypes.Normalize(media.Text("mimeType"u8) ?? media.Text("mime_type"u8));
        string? uri = media.Text("fileUri"u8) ?? media.Text("file_uri"u8);
        MediaKind kind = MediaTypes.KindOf(type ?? MediaTypes.FromExtension(uri) ?? "");
        return !media.IsObject() ? history.Unknown(part)
            : uri?.StartsWith(GeminiWire.Files, StringComparison.Ordinal) == true ? history.Uploaded(kind, uri, type)
            : HistoryDraft.MediaFrom(kind, uri ?? media.Text("data"u8), type);
    }
}
