using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Chat Completions messages back.</summary>
internal static class ChatHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        foreach (JsonElement message in HistoryDraft.ListOf(json.Get("messages"u8).Or(json.Get("choices"u8).First().Get("message"u8)).Or(json)))
        {
            MessageRole role = HistoryDraft.RoleOf(message);
            List<ContentPart> parts = role == MessageRole.Assistant
                ? new ChatReader(history.Request).ReadMessage(message.Raw()).ToParts()
                : HistoryDraft.Content(message.Get("content"u8), block => ReadBlock(block, history));
            if (role == MessageRole.Tool)
            {
                history.AddResult(message.Text("tool_call_id"u8), message.Text("name"u8), parts);
            }
            else
            {
                history.Add(role, parts);
            }
        }
    }

    /// <summary>Reads the properties of a document as both OpenAI wires have them.</summary>
    public static Media ReadFile(JsonElement file, HistoryDraft history) => file.Text("file_id"u8) is { } id
        ? history.Uploaded(MediaKind.Document, id, fileName: file.Text("filename"u8))
        : HistoryDraft.MediaFrom(MediaKind.Document, file.Text("file_data"u8) ?? file.Text("file_url"u8), fileName: file.Text("filename"u8));

    private static ContentPart ReadBlock(JsonElement block, HistoryDraft history)
    {
        JsonElement image = block.Get("image_url"u8);
        JsonElement audio = block.Get("input_audio"u8);
        return block.Text("type"u8) switch
        {
            "text" => block.Text("text"u8) ?? "",
            "image_url" => HistoryDraft.MediaFrom(MediaKind.Image, image.Text() ?? image.Text("url"u8), detail: image.Text("detail"u8)),
            "input_audio" => HistoryDraft.MediaFrom(MediaKind.Audio, audio.Text("data"u8), "audio/" + audio.Text("format"u8)),
            "file" => ReadFile(block.Get("file"u8), history),
            _ => history.Unknown(block),
        };
    }
}
