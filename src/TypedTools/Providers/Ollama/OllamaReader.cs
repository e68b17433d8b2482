using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads an Ollama reply, or its lines. Calls arrive whole.</summary>
internal sealed class OllamaReader(WireRequest request) : ReplyReader(request)
{
    public OllamaReader AddMessage(JsonElement message)
    {
        if (message.Text("thinking"u8) is { Length: > 0 } thinking)
        {
            PartDraft reasoning = Single(DeltaKind.Reasoning);
            reasoning.Data ??= JsonTree.Object();
            Append(reasoning, thinking);
        }

        Append(Single(DeltaKind.Text), message.Text("content"u8));
        foreach (JsonElement call in message.Items("tool_calls"u8))
        {
            JsonElement function = call.Get("function"u8);
            Append(AddCall(call.Text("id"u8), function.Text("name"u8)), function.Get("arguments"u8).TextOrJson());
        }

        return this;
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        AddMessage(root.Get("message"u8));
        if (root.Get("done"u8).IsTrue())
        {
            HasEnded = IsComplete = true;
            Model = root.Text("model"u8);
            Usage = new() { InputTokens = root.Count("prompt_eval_count"u8), OutputTokens = root.Count("eval_count"u8) };
            ProviderFinish = root.Text("done_reason"u8);
            Finish = ProviderFinish switch
            {
                null or "stop" => FinishReason.Stop,
                "length" => FinishReason.MaxTokens,
                _ => FinishReason.Other,
            };
        }
    }
}
