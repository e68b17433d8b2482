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
        foreach (JsonElement item in ItemsOf(json))
        {
            MessageRole role = RoleOf(item);
            if (role == MessageRole.Assistant)
            {
                assistant ??= new ResponsesReader(history.Request);
                assistant.AddItem(item);
            }
            else
            {
                AddAssistant(assistant, history);
                assistant = null;
                AddInput(role, item, history);
            }
        }

        AddAssistant(assistant, history);
    }

    private static List<JsonElement> ItemsOf(JsonElement json)
    {
        // A single item can have an output, as a response does, but a response has no type.
        bool isOneItem = json.Get("type"u8).Exists();
        JsonElement output = isOneItem ? json : json.Get("output"u8);
        return HistoryDraft.ListOf(json.Get("input"u8).Or(output).Or(json));
    }

    private static MessageRole RoleOf(JsonElement item)
    {
        if (item.IsString())
        {
            return MessageRole.User;
        }

        return item.Text("type"u8) switch
        {
            "function_call_output" => MessageRole.Tool,
            "message" or null => HistoryDraft.RoleOf(item),
            _ => MessageRole.Assistant,
        };
    }

    private static void AddAssistant(ResponsesReader? assistant, HistoryDraft history)
    {
        if (assistant is not null)
        {
            history.Add(MessageRole.Assistant, assistant.ToParts());
        }
    }

    private static void AddInput(MessageRole role, JsonElement item, HistoryDraft history)
    {
        if (role == MessageRole.Tool)
        {
            List<ContentPart> output = Content(item.Get("output"u8), history);
            history.AddResult(item.Text("call_id"u8), name: null, output);
        }
        else
        {
            JsonElement content = item.IsObject() ? item.Get("content"u8) : item;
            history.Add(role, Content(content, history));
        }
    }

    private static List<ContentPart> Content(JsonElement content, HistoryDraft history) =>
        HistoryDraft.Content(content, block => ReadBlock(block, history));

    private static ContentPart ReadBlock(JsonElement block, HistoryDraft history) => block.Text("type"u8) switch
    {
        "input_text" => block.Text("text"u8) ?? "",
        "input_image" => ReadImage(block, history),
        "input_file" => ChatHistory.ReadFile(block, history),
        _ => history.Unknown(block),
    };

    private static Media ReadImage(JsonElement block, HistoryDraft history)
    {
        string? detail = block.Text("detail"u8);
        return block.Text("file_id"u8) is { } id
            ? history.Uploaded(MediaKind.Image, id, detail: detail)
            : HistoryDraft.MediaFrom(MediaKind.Image, block.Text("image_url"u8), detail: detail);
    }
}
