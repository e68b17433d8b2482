using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads an Ollama reply, or its lines. Calls arrive whole.</summary>
internal sealed class OllamaReader(WireRequest request) : ReplyReader(request)
{
    public void AddMessage(JsonElement message)
    {
        if (message.Text("thinking"u8) is { Length: > 0 } thinking)
        {
            PartDraft reasoning = GetOrAddPart(DeltaKind.Reasoning);
            reasoning.Data ??= JsonTree.Object();
            Append(reasoning, thinking);
        }

        PartDraft text = GetOrAddPart(DeltaKind.Text);
        Append(text, message.Text("content"u8));
        foreach (JsonElement entry in message.Items("tool_calls"u8))
        {
            JsonElement function = entry.Get("function"u8);
            PartDraft call = AddCall(entry.Text("id"u8), function.Text("name"u8));
            Append(call, function.Get("arguments"u8).TextOrJson());
        }
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        AddMessage(root.Get("message"u8));
        if (root.Get("done"u8).IsTrue())
        {
            ReadEnding(root);
        }
    }

    private void ReadEnding(JsonElement root)
    {
        HasEnded = true;
        IsComplete = true;
        Model = root.Text("model"u8);
        Usage = new Usage
        {
            InputTokens = root.Count("prompt_eval_count"u8),
            OutputTokens = root.Count("eval_count"u8),
        };
        ProviderFinish = root.Text("done_reason"u8);
        Finish = ProviderFinish switch
        {
            null or "stop" => FinishReason.Stop,
            "length" => FinishReason.MaxTokens,
            _ => FinishReason.Other,
        };
    }
}
