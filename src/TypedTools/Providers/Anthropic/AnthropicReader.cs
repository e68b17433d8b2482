using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads a message, or its events.</summary>
internal sealed class AnthropicReader(WireRequest request) : ReplyReader(request)
{
    private const int NotStreamed = -1;

    private AnthropicUsage _usage;
    private bool _isWhole;

    /// <summary>Adds the content of a whole message.</summary>
    public void AddContent(JsonElement content)
    {
        if (content.Text() is { } text)
        {
            PartDraft part = Add(new PartDraft(DeltaKind.Text));
            Append(part, text);
        }

        foreach (JsonElement block in content.Items())
        {
            AddBlock(block, NotStreamed);
        }
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        JsonElement type = root.Get("type"u8);
        if (isWhole)
        {
            ReadMessage(root, isWhole: true);
        }
        else if (type.Is("message_start"u8))
        {
            ReadMessage(root.Get("message"u8), isWhole: false);
        }
        else if (type.Is("content_block_delta"u8) && FindAt(Parts, IndexOf(root)) is { } part)
        {
            AddDelta(part, root.Get("delta"u8));
        }
        else if (type.Is("content_block_start"u8))
        {
            AddBlock(root.Get("content_block"u8), IndexOf(root));
        }
        else if (type.Is("message_delta"u8))
        {
            ReadEnding(root.Get("delta"u8), root.Get("usage"u8));
        }
        else if (type.Is("message_stop"u8))
        {
            HasEnded = true;
            IsComplete = ProviderFinish is not null || Parts.Count > 0;
        }
    }

    // A whole reply holds as much of the input as could be parsed, which looks complete.
    protected override bool MayBePartial(string arguments) => _isWhole || base.MayBePartial(arguments);

    protected override void Close()
    {
        foreach (PartDraft part in Parts)
        {
            if (part is { Kind: null, Name: { } field })
            {
                CloseUnknownBlock(part, field);
            }
        }

        Usage = _usage.Total;
        Finish = ProviderFinish switch
        {
            null or "end_turn" or "stop_sequence" or "tool_use" => FinishReason.Stop,
            "max_tokens" or "model_context_window_exceeded" => FinishReason.MaxTokens,
            "refusal" => FinishReason.Refusal,
            "pause_turn" or "compaction" => FinishReason.Continue,
            _ => FinishReason.Other,
        };
    }

    private static int IndexOf(JsonElement update) => (int)update.Count("index"u8);

    /// <summary>A block that we do not know grows in the first field that a delta names. Others are replaced.</summary>
    private static void GrowUnknownBlock(PartDraft block, JsonElement delta)
    {
        foreach (JsonProperty field in delta.EnumerateObject())
        {
            if (field.Name == "type" || field.Value.Text() is not { } piece)
            {
                continue;
            }

            block.Name ??= field.Name;
            if (block.Name == field.Name)
            {
                block.Append(piece);
            }
            else
            {
                block.Keep(field.Name, piece);
            }
        }
    }

    /// <summary>Puts what has grown into the block's data.</summary>
    private static void CloseUnknownBlock(PartDraft block, string field)
    {
        string grown = block.Text;
        if (field != "partial_json")
        {
            block.Keep(field, block.Data?[field]?.Text + grown);
            return;
        }

        if (grown.Length == 0)
        {
            return;
        }

        byte[] input = Encoding.UTF8.GetBytes(grown);
        if (!JsonSyntax.IsObject(input))
        {
            // A block that was cut off cannot be sent back.
            block.Data = null;
        }
        else if (block.Data is not null)
        {
            block.Keep("input", JsonTree.Parse(input));
        }
    }

    private void ReadMessage(JsonElement message, bool isWhole)
    {
        JsonElement content = message.Get("content"u8);
        Id = message.Text("id"u8);
        Model = message.Text("model"u8);
        _isWhole = isWhole && content.IsArray();
        IsComplete = _isWhole;
        AddContent(content);
        ReadEnding(message, message.Get("usage"u8));
    }

    private void ReadEnding(JsonElement message, JsonElement usage)
    {
        ProviderFinish = message.Text("stop_reason"u8) ?? ProviderFinish;
        _usage.Read(usage);
    }

    private void AddBlock(JsonElement block, int index)
    {
        switch (block.Text("type"u8))
        {
            case "text":
                AddText(block, index);
                break;
            case "thinking":
                PartDraft reasoning = Add(new PartDraft(DeltaKind.Reasoning) { Index = index });
                AddThinking(reasoning, block);
                break;
            case "redacted_thinking":
                Add(new PartDraft(DeltaKind.Reasoning) { Data = JsonTree.From(block) });
                break;
            case "tool_use":
                AddToolUse(block, index);
                break;
            case not null:
                Add(new PartDraft(kind: null) { Index = index, Data = JsonTree.From(block) });
                break;
        }
    }

    private void AddText(JsonElement block, int index)
    {
        PartDraft text = Add(new PartDraft(DeltaKind.Text) { Index = index });
        Append(text, block.Text("text"u8));
        JsonElement citations = block.Get("citations"u8);
        if (citations.First().Exists())
        {
            text.Keep("citations", JsonTree.From(citations));
        }
    }

    private void AddToolUse(JsonElement block, int index)
    {
        PartDraft call = AddCall(block.Text("id"u8), block.Text("name"u8), index);
        JsonElement caller = block.Get("caller"u8);
        if (!caller.Get("type"u8).Is("direct"u8))
        {
            call.Keep("caller", JsonTree.From(caller));
        }

        // A streamed call opens with an empty object, which its deltas replace.
        string? input = block.Get("input"u8).TextOrJson();
        bool isPlaceholder = index != NotStreamed && input?.Trim('{', '}', ' ') is "";
        if (!isPlaceholder)
        {
            Append(call, input);
        }
    }

    private void AddThinking(PartDraft reasoning, JsonElement piece)
    {
        Append(reasoning, piece.Text("thinking"u8));
        if (piece.Text("signature"u8) is { Length: > 0 } signature)
        {
            string? earlier = reasoning.Data?["signature"]?.Text;
            reasoning.Keep("signature", earlier + signature);
        }
    }

    private void AddDelta(PartDraft part, JsonElement delta)
    {
        switch (part.Kind)
        {
            case DeltaKind.Text:
                Append(part, delta.Text("text"u8));
                part.KeepInList("citations", JsonTree.From(delta.Get("citation"u8)));
                break;
            case DeltaKind.Reasoning:
                AddThinking(part, delta);
                break;
            case DeltaKind.Arguments:
                Append(part, delta.Text("partial_json"u8));
                break;
            case null when delta.IsObject():
                GrowUnknownBlock(part, delta);
                break;
        }
    }
}
