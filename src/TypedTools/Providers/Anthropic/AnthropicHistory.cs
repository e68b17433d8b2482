using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Anthropic messages back.</summary>
internal static class AnthropicHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        history.Add(MessageRole.System, Content(json.Get("system"u8), history));
        foreach (JsonElement message in HistoryDraft.ListOf(json.Get("messages"u8).Or(json)))
        {
            ReadMessage(message, history);
        }
    }

    private static void ReadMessage(JsonElement message, HistoryDraft history)
    {
        MessageRole role = HistoryDraft.RoleOf(message);
        JsonElement content = message.Get("content"u8);
        if (role == MessageRole.Assistant)
        {
            var reader = new AnthropicReader(history.Request);
            reader.AddContent(content);
            history.Add(role, reader.ToParts());
            return;
        }

        List<ContentPart> parts = [];
        foreach (JsonElement block in HistoryDraft.ListOf(content))
        {
            if (block.Get("type"u8).Is("tool_result"u8))
            {
                AddResult(block, history);
            }
            else
            {
                parts.AddRange(Content(block, history));
            }
        }

        history.Add(role, parts);
    }

    private static void AddResult(JsonElement block, HistoryDraft history)
    {
        string? id = block.Text("tool_use_id"u8);
        List<ContentPart> content = Content(block.Get("content"u8), history);
        history.AddResult(id, name: null, content, isError: block.Get("is_error"u8).IsTrue());
    }

    private static List<ContentPart> Content(JsonElement content, HistoryDraft history) =>
        HistoryDraft.Content(content, block => ReadBlock(block, history));

    private static ContentPart ReadBlock(JsonElement block, HistoryDraft history) => block.Text("type"u8) switch
    {
        "text" => block.Text("text"u8) ?? "",
        "image" => ReadMedia(MediaKind.Image, block, history),
        "document" => ReadMedia(MediaKind.Document, block, history),
        _ => history.Unknown(block),
    };

    private static ContentPart ReadMedia(MediaKind kind, JsonElement block, HistoryDraft history)
    {
        JsonElement source = block.Get("source"u8);
        string? title = block.Text("title"u8);
        return source.Text("type"u8) switch
        {
            "base64" or "url" => HistoryDraft.MediaFrom(
                kind,
                source.Text("data"u8) ?? source.Text("url"u8),
                source.Text("media_type"u8),
                title),
            "text" => Media.Document(Encoding.UTF8.GetBytes(source.Text("data"u8) ?? ""), "text/plain", title),
            "file" when source.Text("file_id"u8) is { } id => history.Uploaded(kind, id, fileName: title),
            _ => history.Unknown(block),
        };
    }
}
