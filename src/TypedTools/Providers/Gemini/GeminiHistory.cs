using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Reads Gemini contents back. The service takes each name in camel case and in snake case, and so do we.
/// </summary>
internal static class GeminiHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        JsonElement system = json.Get("systemInstruction"u8).Or(json.Get("system_instruction"u8));
        AddTurn(MessageRole.System, system, history);

        JsonElement replyContent = json.Get("candidates"u8).First().Get("content"u8);
        JsonElement contents = json.Get("contents"u8).Or(replyContent).Or(json);
        foreach (JsonElement content in HistoryDraft.ListOf(contents))
        {
            if (IsModelsTurn(content))
            {
                var reader = new GeminiReader(history.Request);
                reader.AddParts(content);
                history.Add(MessageRole.Assistant, reader.ToParts());
            }
            else
            {
                AddTurn(MessageRole.User, content, history);
            }
        }
    }

    private static bool IsModelsTurn(JsonElement content)
    {
        // The role may be left out of a user's turn.
        bool omitsRole = !content.Get("role"u8).Exists() && content.Get("parts"u8).Exists();
        return !omitsRole && HistoryDraft.RoleOf(content) == MessageRole.Assistant;
    }

    private static void AddTurn(MessageRole role, JsonElement content, HistoryDraft history)
    {
        List<ContentPart> parts = ReadParts(content, history);
        history.Add(role, parts);
    }

    /// <summary>Returns the text and media, and adds the results to the history.</summary>
    private static List<ContentPart> ReadParts(JsonElement content, HistoryDraft history)
    {
        List<ContentPart> parts = [];
        foreach (JsonElement part in HistoryDraft.ListOf(content.Get("parts"u8)))
        {
            JsonElement result = part.Get("functionResponse"u8).Or(part.Get("function_response"u8));
            if (result.IsObject())
            {
                AddResult(result, history);
            }
            else if (part.Text("text"u8) is { } text)
            {
                parts.Add(text);
            }
            else
            {
                parts.Add(ReadMedia(part, history));
            }
        }

        return parts;
    }

    private static void AddResult(JsonElement result, HistoryDraft history)
    {
        JsonElement response = result.Get("response"u8);
        JsonElement value = response;
        bool isError = false;

        // A result must be an object, so clients wrap it in one.
        if (response.IsObject() && response.GetPropertyCount() == 1)
        {
            JsonElement error = response.Get("error"u8);
            isError = error.Exists();
            value = error
                .Or(response.Get("result"u8))
                .Or(response.Get("output"u8))
                .Or(response);
        }

        string? id = result.Text("id"u8);
        string? name = result.Text("name"u8);
        string text = value.TextOrJson() ?? "";
        List<ContentPart> media = ReadParts(result, history);
        history.AddResult(id, name, [text, .. media], isError);
    }

    private static ContentPart ReadMedia(JsonElement part, HistoryDraft history)
    {
        JsonElement media = part.Get("inlineData"u8)
            .Or(part.Get("inline_data"u8))
            .Or(part.Get("fileData"u8))
            .Or(part.Get("file_data"u8));
        if (!media.IsObject())
        {
            return history.Unknown(part);
        }

        string? type = MediaTypes.Normalize(media.Text("mimeType"u8) ?? media.Text("mime_type"u8));
        string? uri = media.Text("fileUri"u8) ?? media.Text("file_uri"u8);
        MediaKind kind = MediaTypes.KindOf(type ?? MediaTypes.FromExtension(uri) ?? "");
        if (uri is not null && uri.StartsWith(GeminiWire.Files, StringComparison.Ordinal))
        {
            return history.Uploaded(kind, uri, type);
        }

        return HistoryDraft.MediaFrom(kind, uri ?? media.Text("data"u8), type);
    }
}
