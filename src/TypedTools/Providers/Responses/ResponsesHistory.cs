using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Responses items back. A run of the assistant's items is one message.</summary>
internal static class ResponsesHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        if (json.Get("input"u8).Exists() && json.Text("instructions"u8) is { Length: > 0 } instructions)
        {
            history.Add(MessageRole.System, [instructions]);
        }

        ResponsesReader? assistant = null;
        foreach (JsonElement item in HistoryDraft.ListOf(json.Get("input"u8).Or(json.Get("type"u8).Exists() ? json : json.Get("output"u8)).Or(json)))
        {
            MessageRole role = item.Text() is not null ? MessageRole.User : item.Text("type"u8) switch
            {
                "function_call_output" => MessageRole.Tool,
                "message" or null => HistoryDraft.RoleOf(item),
                _ => MessageRole.Assistant,
            };
            if (role == MessageRole.Assistant)
            {
                (assistant ??= new(history.Request)).AddItem(item);
                continue;
            }

            Flush(ref assistant, history);
            JsonElement content = item.IsObject() ? item.Get(role == MessageRole.Tool ? "output"u8 : "content"u8) : item;
            List<ContentPart> parts = HistoryDraft.Content(content, block => ReadBlock(block, history));
            if (role == MessageRole.Tool)
            {
                history.AddResult(item.Text("call_id"u8), null, parts);
            }
            else
            {
                history.Add(role, parts);
            }
        }

        Flush(ref assistant, history);
    }

    private static void Flush(ref ResponsesReader? assistant, HistoryDraft history)
    {
        if (assistant is not null)
        {
            history.Add(MessageRole.Assistant, assistant.ToParts());
            assistant = null;
        }
    }

    private static ContentPart ReadBlock(JsonElement block, HistoryDraft history) => block.Text("type"u8) switch
    {
        "input_text" => block.Text("text"u8) ?? "",
        "input_image" when block.Text("file_id"u8) is { } id => history.Uploaded(MediaKind.Image, id, detail: block.Text("detail"u8)),
        "input_image" => HistoryDraft.MediaFrom(MediaKind.Image, block.Text("image_url"u8), detail: block.Text("detail"u8)),
        "input_file" => ChatHistory.ReadFile(block, history),
        _ => history.Unknown(block),
    };
}
