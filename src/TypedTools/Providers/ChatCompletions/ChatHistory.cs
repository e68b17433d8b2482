using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Chat Completions messages back.</summary>
internal static class ChatHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        JsonElement replyMessage = json.Get("choices"u8).First().Get("message"u8);
        JsonElement messages = json.Get("messages"u8).Or(replyMessage).Or(json);
        foreach (JsonElement message in HistoryDraft.ListOf(messages))
        {
            MessageRole role = HistoryDraft.RoleOf(message);
            List<ContentPart> parts = ReadParts(role, message, history);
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
    public static Media ReadFile(JsonElement file, HistoryDraft history)
    {
        string? fileName = file.Text("filename"u8);
        if (file.Text("file_id"u8) is { } id)
        {
            return history.Uploaded(MediaKind.Document, id, fileName: fileName);
        }

        string? source = file.Text("file_data"u8) ?? file.Text("file_url"u8);
        return HistoryDraft.MediaFrom(MediaKind.Document, source, fileName: fileName);
    }

    private static List<ContentPart> ReadParts(MessageRole role, JsonElement message, HistoryDraft history)
    {
        if (role != MessageRole.Assistant)
        {
            return HistoryDraft.Content(message.Get("content"u8), block => ReadBlock(block, history));
        }

        var reader = new ChatReader(history.Request);
        reader.AddMessage(message.Raw());
        return reader.ToParts();
    }

    private static ContentPart ReadBlock(JsonElement block, HistoryDraft history) => block.Text("type"u8) switch
    {
        "text" => block.Text("text"u8) ?? "",
        "image_url" => ReadImage(block.Get("image_url"u8)),
        "input_audio" => ReadAudio(block.Get("input_audio"u8)),
        "file" => ReadFile(block.Get("file"u8), history),
        _ => history.Unknown(block),
    };

    private static Media ReadImage(JsonElement image)
    {
        string? url = image.Text() ?? image.Text("url"u8);
        return HistoryDraft.MediaFrom(MediaKind.Image, url, detail: image.Text("detail"u8));
    }

    private static Media ReadAudio(JsonElement audio)
    {
        string mediaType = "audio/" + audio.Text("format"u8);
        return HistoryDraft.MediaFrom(MediaKind.Audio, audio.Text("data"u8), mediaType);
    }
}
