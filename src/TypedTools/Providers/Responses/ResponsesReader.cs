using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Reads a response, or its events. Deltas only go to the caller: the message is built from the finished items.
/// </summary>
internal sealed class ResponsesReader(WireRequest request) : ReplyReader(request)
{
    private readonly List<PartDraft> _announcedCalls = [];
    private readonly List<PartDraft> _finishedItems = [];

    // A bit for each kind of delta that the server has sent.
    private int _streamedKinds;
    private bool _refused;

    /// <summary>Adds one of the assistant's items.</summary>
    public void AddItem(JsonElement item)
    {
        switch (item.Text("type"u8))
        {
            case "message" or null:
                AddMessage(item);
                break;
            case "function_call":
                AddFunctionCall(item);
                break;
            case "reasoning":
                AddReasoning(item);
                break;
            default:
                Add(new PartDraft(kind: null) { Data = JsonTree.From(item) });
                break;
        }
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        using JsonDocument document = Parse(json);
        JsonElement root = document.RootElement;
        JsonElement type = root.Get("type"u8);
        if (isWhole)
        {
            ReadResponse(root, json);
        }
        else if (type.Is("response.output_text.delta"u8) || type.Is("response.refusal.delta"u8))
        {
            Stream(DeltaKind.Text, root, call: null);
        }
        else if (type.Is("response.reasoning_summary_text.delta"u8) || type.Is("response.reasoning_text.delta"u8))
        {
            Stream(DeltaKind.Reasoning, root, call: null);
        }
        else if (type.Is("response.function_call_arguments.delta"u8))
        {
            StreamArguments(root);
        }
        else if (type.Is("response.output_item.added"u8))
        {
            HoldAnnouncedCall(root);
        }
        else if (type.Is("response.output_item.done"u8))
        {
            HoldFinishedItem(root);
        }
        else if (type.Is("response.completed"u8) || type.Is("response.incomplete"u8) || type.Is("response.failed"u8))
        {
            HasEnded = true;
            ReadResponse(root.Get("response"u8), json);
        }
    }

    private static int IndexOf(JsonElement update) => (int)update.Count("output_index"u8);

    private static int BitOf(DeltaKind kind) => 1 << (int)kind;

    private static Usage ReadUsage(JsonElement usage) => new()
    {
        InputTokens = usage.Count("input_tokens"u8),
        OutputTokens = usage.Count("output_tokens"u8),
        CachedTokens = usage.Get("input_tokens_details"u8).Count("cached_tokens"u8),
        CacheWriteTokens = usage.Get("input_tokens_details"u8).Count("cache_write_tokens"u8),
        ReasoningTokens = usage.Get("output_tokens_details"u8).Count("reasoning_tokens"u8),
    };

    private void HoldAnnouncedCall(JsonElement update)
    {
        JsonElement item = update.Get("item"u8);
        if (item.Text("call_id"u8) is not { } id)
        {
            return;
        }

        var call = new PartDraft(kind: null)
        {
            Index = IndexOf(update),
            Id = id,
            Name = WireNames.Original(item.Text("name"u8) ?? "", Request.Tools),
        };
        Hold(_announcedCalls, call);
    }

    private void HoldFinishedItem(JsonElement update)
    {
        JsonElement item = update.Get("item"u8);
        if (item.IsObject())
        {
            Hold(_finishedItems, new PartDraft(kind: null) { Index = IndexOf(update), Data = JsonTree.From(item) });
        }
    }

    private void Hold(List<PartDraft> items, PartDraft item)
    {
        // Items may finish out of order.
        int previous = items.FindLastIndex(known => known.Index <= item.Index);
        items.Insert(previous + 1, item);
        CheckCount(items.Count);
    }

    private void StreamArguments(JsonElement update)
    {
        if (FindAt(_announcedCalls, IndexOf(update)) is { } call)
        {
            Stream(DeltaKind.Arguments, update, call);
        }
    }

    private void Stream(DeltaKind kind, JsonElement update, PartDraft? call)
    {
        _streamedKinds |= BitOf(kind);
        Emit(kind, update.Text("delta"u8), call);
    }

    private void ReadResponse(JsonElement response, ReadOnlyMemory<byte> json)
    {
        string? status = response.Text("status"u8);
        if (status == "failed" || response.Get("error"u8).Exists())
        {
            throw Error(json);
        }

        // Some servers leave the items out of the last event.
        JsonElement output = response.Get("output"u8);
        int outputCount = output.IsArray() ? output.GetArrayLength() : 0;
        bool usesFinishedItems = _finishedItems.Count > 0 && _finishedItems.Count >= outputCount;
        if (usesFinishedItems)
        {
            AddFinishedItems();
        }
        else
        {
            AddItems(output);
        }

        Usage = ReadUsage(response.Get("usage"u8));
        Id = response.Text("id"u8);
        Model = response.Text("model"u8);
        IsComplete = usesFinishedItems || output.IsArray();
        ProviderFinish = response.Get("incomplete_details"u8).Text("reason"u8) ?? status;
        Finish = ProviderFinish switch
        {
            _ when _refused => FinishReason.Refusal,
            null or "completed" => FinishReason.Stop,
            "max_output_tokens" or "max_tokens" or "incomplete" => FinishReason.MaxTokens,
            "content_filter" => FinishReason.ContentFilter,
            _ => FinishReason.Other,
        };
    }

    private void AddFinishedItems()
    {
        List<JsonTree> items = _finishedItems.ConvertAll(static item => item.Data!);
        byte[] json = JsonTree.Array([.. items]).ToUtf8();
        using JsonDocument document = RawJson.Parse(json);
        AddItems(document.RootElement);
    }

    private void AddItems(JsonElement items)
    {
        foreach (JsonElement item in items.Items())
        {
            AddItem(item);
        }
    }

    private void AddFunctionCall(JsonElement item)
    {
        PartDraft call = AddCall(item.Text("call_id"u8), item.Text("name"u8));
        call.Data = JsonTree.Object();
        call.Keep("id", JsonTree.From(item.Get("id"u8)));
        call.Keep("namespace", JsonTree.From(item.Get("namespace"u8)));
        AddText(call, item.Get("arguments"u8));
    }

    private void AddReasoning(JsonElement item)
    {
        PartDraft reasoning = Add(new PartDraft(DeltaKind.Reasoning) { Data = JsonTree.From(item) });
        if (reasoning.Data?["summary"] is null)
        {
            reasoning.Keep("summary", JsonTree.Array());
        }

        AddTexts(reasoning, item.Get("summary"u8));
        AddTexts(reasoning, item.Get("content"u8));
    }

    private void AddMessage(JsonElement item)
    {
        PartDraft text = Add(new PartDraft(DeltaKind.Text));
        text.Keep("id", JsonTree.From(item.Get("id"u8)));
        text.Keep("phase", JsonTree.From(item.Get("phase"u8)));
        AddTexts(text, item.Get("content"u8));
        foreach (JsonElement block in item.Items("content"u8))
        {
            if (block.Get("type"u8).Is("refusal"u8))
            {
                _refused = true;
            }

            foreach (JsonElement annotation in block.Items("annotations"u8))
            {
                text.KeepInList("annotations", JsonTree.From(annotation));
            }
        }
    }

    private void AddTexts(PartDraft part, JsonElement content)
    {
        if (!content.IsArray())
        {
            AddText(part, content);
            return;
        }

        foreach (JsonElement block in content.Items())
        {
            AddText(part, block.Get("text"u8).Or(block.Get("refusal"u8)));
        }
    }

    /// <summary>Adds text, and passes it on if the server sent no deltas of its kind.</summary>
    private void AddText(PartDraft part, JsonElement value)
    {
        string text = value.TextOrJson() ?? "";
        part.Append(text);
        bool wasStreamed = (_streamedKinds & BitOf(part.Kind!.Value)) != 0;
        if (!wasStreamed)
        {
            Emit(part.Kind, text, part);
        }
    }
}
