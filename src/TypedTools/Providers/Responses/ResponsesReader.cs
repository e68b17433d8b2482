using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads a response, or its events. Deltas only go to the caller: the message is built from the finished items.</summary>
internal sealed class ResponsesReader(WireRequest request) : ReplyReader(request)
{
    private readonly List<PartDraft> _announced = [];
    private readonly List<PartDraft> _finished = [];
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
                PartDraft call = AddCall(item.Text("call_id"u8), item.Text("name"u8));
                call.Data = JsonTree.Object();
                call.Keep("id", JsonTree.From(item.Get("id"u8)));
                call.Keep("namespace", JsonTree.From(item.Get("namespace"u8)));
                AddText(call, item.Get("arguments"u8));
                break;
            case "reasoning":
                PartDraft reasoning = Add(new(DeltaKind.Reasoning) { Data = JsonTree.From(item) });
                reasoning.Keep("summary", reasoning.Data?["summary"] ?? JsonTree.Array());
                AddTexts(reasoning, item.Get("summary"u8));
                AddTexts(reasoning, item.Get("content"u8));
                break;
            default:
                Add(new(null) { Data = JsonTree.From(item) });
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
            Stream(DeltaKind.Text, root, null);
        }
        else if (type.Is("response.reasoning_summary_text.delta"u8) || type.Is("response.reasoning_text.delta"u8))
        {
            Stream(DeltaKind.Reasoning, root, null);
        }
        else if (type.Is("response.function_call_arguments.delta"u8))
        {
            Stream(DeltaKind.Arguments, root, FindAt(_announced, IndexOf(root)));
        }
        else if (type.Is("response.output_item.added"u8) && root.Get("item"u8).Text("call_id"u8) is { } id)
        {
            Hold(_announced, new(null) { Index = IndexOf(root), Id = id, Name = WireNames.Original(root.Get("item"u8).Text("name"u8) ?? "", Request.Tools) });
        }
        else if (type.Is("response.output_item.done"u8) && root.Get("item"u8).IsObject())
        {
            Hold(_finished, new(null) { Index = IndexOf(root), Data = JsonTree.From(root.Get("item"u8)) });
        }
        else if (type.Is("response.completed"u8) || type.Is("response.incomplete"u8) || type.Is("response.failed"u8))
        {
            HasEnded = true;
            ReadResponse(root.Get("response"u8), json);
        }
    }

    private static int IndexOf(JsonElement update) => (int)update.Count("output_index"u8);

    private void Hold(List<PartDraft> items, PartDraft item)
    {
        // Items may finish out of order.
        items.Insert(items.FindLastIndex(known => known.Index <= item.Index) + 1, item);
        CheckCount(items.Count);
    }

    private void Stream(DeltaKind kind, JsonElement update, PartDraft? call)
    {
        if (kind != DeltaKind.Arguments || call is not null)
        {
            _streamedKinds |= 1 << (int)kind;
            Emit(kind, update.Text("delta"u8), call);
        }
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
        bool useFinished = _finished.Count > 0 && (!output.IsArray() || _finished.Count >= output.GetArrayLength());
        using JsonDocument? finished = useFinished ? RawJson.Parse(JsonTree.Array([.. _finished.ConvertAll(static item => item.Data!)]).ToUtf8()) : null;
        foreach (JsonElement item in (finished?.RootElement ?? output).Items())
        {
            AddItem(item);
        }

        JsonElement usage = response.Get("usage"u8);
        Usage = new()
        {
            InputTokens = usage.Count("input_tokens"u8),
            OutputTokens = usage.Count("output_tokens"u8),
            CachedTokens = usage.Get("input_tokens_details"u8).Count("cached_tokens"u8),
            CacheWriteTokens = usage.Get("input_tokens_details"u8).Count("cache_write_tokens"u8),
            ReasoningTokens = usage.Get("output_tokens_details"u8).Count("reasoning_tokens"u8),
        };
        (Id, Model) = (response.Text("id"u8), response.Text("model"u8));
        IsComplete = useFinished || output.IsArray();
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

    private void AddMessage(JsonElement item)
    {
        PartDraft text = Add(new(DeltaKind.Text));
        text.Keep("id", JsonTree.From(item.Get("id"u8)));
        text.Keep("phase", JsonTree.From(item.Get("phase"u8)));
        AddTexts(text, item.Get("content"u8));
        foreach (JsonElement block in item.Items("content"u8))
        {
            _refused |= block.Get("type"u8).Is("refusal"u8);
            foreach (JsonElement annotation in block.Items("annotations"u8))
            {
                text.KeepInList("annotations", JsonTree.From(annotation));
            }
        }
    }

    private void AddTexts(PartDraft part, JsonElement content)
    {
        AddText(part, content.IsArray() ? default : content);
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
        Emit((_streamedKinds & (1 << (int)part.Kind!)) == 0 ? part.Kind : null, text, part);
    }
}
