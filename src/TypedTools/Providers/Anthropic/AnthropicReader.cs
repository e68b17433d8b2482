using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads a message, or its events.</summary>
internal sealed class AnthropicReader(WireRequest request) : ReplyReader(request)
{
    private long _uncachedInput;
    private Usage _counted;
    private Usage _compaction;
    private bool _isWhole;

    /// <summary>Adds the content of a whole message.</summary>
    public AnthropicReader AddContent(JsonElement content)
    {
        if (content.Text() is { } text)
        {
            Append(Add(new(DeltaKind.Text)), text);
        }

        foreach (JsonElement block in content.Items())
        {
            AddBlock(block, -1);
        }

        return this;
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        JsonElement type = root.Get("type"u8);
        if (isWhole || type.Is("message_start"u8))
        {
            JsonElement message = isWhole ? root : root.Get("message"u8);
            (Id, Model) = (message.Text("id"u8), message.Text("model"u8));
            IsComplete = _isWhole = isWhole && message.Get("content"u8).IsArray();
            AddContent(message.Get("content"u8));
            ReadEnding(message, message.Get("usage"u8));
        }
        else if (type.Is("content_block_delta"u8) && FindAt(Parts, (int)root.Count("index"u8)) is { } part)
        {
            AddDelta(part, root.Get("delta"u8));
        }
        else if (type.Is("content_block_start"u8))
        {
            AddBlock(root.Get("content_block"u8), (int)root.Count("index"u8));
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
            if (part is { Kind: null, Name: "partial_json", Text: { Length: > 0 } input })
            {
                // A block that was cut off cannot be sent back.
                byte[] json = Encoding.UTF8.GetBytes(input);
                part.Data = JsonSyntax.IsObject(json) ? part.Data : null;
                part.Keep("input", part.Data is null ? null : JsonTree.Parse(json));
            }
            else if (part is { Kind: null, Name: { } field and not "partial_json" })
            {
                part.Keep(field, part.Data?[field]?.Text + part.Text);
            }
        }

        Usage = _counted with { InputTokens = _uncachedInput + _counted.CachedTokens + _counted.CacheWriteTokens } + _compaction;
        Finish = ProviderFinish switch
        {
            null or "end_turn" or "stop_sequence" or "tool_use" => FinishReason.Stop,
            "max_tokens" or "model_context_window_exceeded" => FinishReason.MaxTokens,
            "refusal" => FinishReason.Refusal,
            "pause_turn" or "compaction" => FinishReason.Continue,
            _ => FinishReason.Other,
        };
    }

    private void ReadEnding(JsonElement message, JsonElement usage)
    {
        ProviderFinish = message.Text("stop_reason"u8) ?? ProviderFinish;

        // Later counts replace earlier ones, field by field.
        _uncachedInput = usage.Count("input_tokens"u8, _uncachedInput);
        _counted = ReadCounts(usage, _counted);
        _compaction = default;
        foreach (JsonElement iteration in usage.Items("iterations"u8))
        {
            if (iteration.Get("type"u8).Is("compaction"u8))
            {
                Usage spent = ReadCounts(iteration, default);
                _compaction += spent with { InputTokens = iteration.Count("input_tokens"u8) + spent.CachedTokens + spent.CacheWriteTokens };
            }
        }
    }

    private static Usage ReadCounts(JsonElement usage, Usage earlier) => new()
    {
        OutputTokens = usage.Count("output_tokens"u8, earlier.OutputTokens),
        CachedTokens = usage.Count("cache_read_input_tokens"u8, earlier.CachedTokens),
        CacheWriteTokens = usage.Count("cache_creation_input_tokens"u8, earlier.CacheWriteTokens),
        ReasoningTokens = usage.Get("output_tokens_details"u8).Count("thinking_tokens"u8, earlier.ReasoningTokens),
    };

    private void AddBlock(JsonElement block, int index)
    {
        switch (block.Text("type"u8))
        {
            case "text":
                PartDraft text = Add(new(DeltaKind.Text) { Index = index });
                Append(text, block.Text("text"u8));
                text.Keep("citations", block.Get("citations"u8).First().Exists() ? JsonTree.From(block.Get("citations"u8)) : null);
                break;
            case "thinking":
                AddDelta(Add(new(DeltaKind.Reasoning) { Index = index }), block);
                break;
            case "redacted_thinking":
                Add(new(DeltaKind.Reasoning) { Data = JsonTree.From(block) });
                break;
            case "tool_use":
                PartDraft call = AddCall(block.Text("id"u8), block.Text("name"u8), index);
                call.Keep("caller", block.Get("caller"u8).Get("type"u8).Is("direct"u8) ? null : JsonTree.From(block.Get("caller"u8)));

                // A streamed call opens with an empty object, which its deltas replace.
                string? input = block.Get("input"u8).TextOrJson();
                Append(call, index >= 0 && input?.Trim('{', '}', ' ') is "" ? null : input);
                break;
            case not null:
                Add(new(null) { Index = index, Data = JsonTree.From(block) });
                break;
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
                Append(part, delta.Text("thinking"u8));
                part.Keep("signature", delta.Text("signature"u8) is { Length: > 0 } signature ? part.Data?["signature"]?.Text + signature : (JsonTree?)null);
                break;
            case DeltaKind.Arguments:
                Append(part, delta.Text("partial_json"u8));
                break;
            case null when delta.IsObject():
                // A block that we do not know grows in the field that its delta names.
                foreach (JsonProperty field in delta.EnumerateObject())
                {
                    if (field.Name != "type" && field.Value.Text() is { } piece)
                    {
                        part.Name ??= field.Name;
                        part.Append(part.Name == field.Name ? piece : "");
                        part.Keep(field.Name, part.Name == field.Name ? (JsonTree?)null : piece);
                    }
                }

                break;
        }
    }
}
