using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Ollama messages back.</summary>
internal static class OllamaHistory
{
    public static void Read(JsonElement json, HistoryDraft history)
    {
        JsonElement messages = json.Get("messages"u8).Or(json.Get("message"u8)).Or(json);
        foreach (JsonElement message in HistoryDraft.ListOf(messages))
        {
            MessageRole role = HistoryDraft.RoleOf(message);
            List<ContentPart> parts = ReadParts(role, message, history);
            foreach (JsonElement image in HistoryDraft.ListOf(message.Get("images"u8)))
            {
                parts.Add(HistoryDraft.MediaFrom(MediaKind.Image, image.Text()));
            }

            if (role == MessageRole.Tool)
            {
                history.AddResult(message.Text("tool_call_id"u8), message.Text("tool_name"u8), parts);
            }
            else
            {
                history.Add(role, parts);
            }
        }
    }

    private static List<ContentPart> ReadParts(MessageRole role, JsonElement message, HistoryDraft history)
    {
        if (role != MessageRole.Assistant)
        {
            return [message.Text("content"u8) ?? ""];
        }

        var reader = new OllamaReader(history.Request);
        reader.AddMessage(message);
        return reader.ToParts();
    }
}
