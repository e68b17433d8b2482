using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Reads Chat Completions replies and chunks. It is the hottest path, so it builds no document.</summary>
internal sealed partial class ChatReader(WireRequest request) : ReplyReader(request)
{
    private ReasoningDetails? _details;
    private ChunkHead _head;
    private bool _hasChoice;
    private bool _refused;
    private bool _cutOff;

    /// <summary>Reads an assistant's message from a history.</summary>
    public ChatReader ReadMessage(ReadOnlySpan<byte> json)
    {
        Utf8JsonReader reader = RawJson.Reader(json);
        reader.Read();
        ReadMessage(ref reader, isWhole: true);
        return this;
    }

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        bool resumes = _head.TrySkip(json.Span, out ReadOnlySpan<byte> rest);
        Utf8JsonReader reader = resumes ? new(rest, isFinalBlock: true, _head.State) : RawJson.Reader(rest);
        bool isObject = resumes || (reader.Read() && reader.TokenType == JsonTokenType.StartObject);
        if (resumes)
        {
            ReadChoices(ref reader, isWhole);
        }

        while (isObject && reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (reader.TokenType == JsonTokenType.StartArray && name.SequenceEqual("choices"u8))
            {
                if (!isWhole && !resumes)
                {
                    _head.Keep(rest, in reader);
                }

                ReadChoices(ref reader, isWhole);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("usage"u8))
            {
                Usage = ChatUsage.Read(ref reader);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("x_groq"u8))
            {
                Usage = ChatUsage.ReadInside(rest[reader.SkipValue()]) ?? Usage;
            }
            else if (Id is null && name.SequenceEqual("id"u8))
            {
                Id = reader.ReadText();
            }
            else if (Model is null && name.SequenceEqual("model"u8))
            {
                Model = reader.ReadText();
            }
            else if (reader.TokenType != JsonTokenType.Null && name.SequenceEqual("error"u8))
            {
                throw Error(json);
            }
            else
            {
                reader.Skip();
            }
        }

        // Throws if anything follows the value.
        reader.Read();

        // OpenRouter, DeepSeek and vLLM each have a finish reason for their own failure.
        if (ProviderFinish is "error" or "insufficient_system_resource" or "abort")
        {
            throw Request.Failure(ProviderErrorKind.Unavailable, $"failed part of the way through its reply: {ErrorReport.Excerpt(json.Span, Request)}");
        }

        IsComplete |= ProviderFinish is not null || (isWhole && _hasChoice);
    }

    protected override void OnDone() => IsComplete |= _hasChoice;

    protected override void Close()
    {
        if (_details is not null)
        {
            Single(DeltaKind.Reasoning).Keep("reasoning_details", _details.ToTree());
        }

        Finish = ProviderFinish switch
        {
            _ when _refused => FinishReason.Refusal,
            _ when _cutOff => FinishReason.MaxTokens,
            null or "stop" or "tool_calls" or "function_call" or "eos" or "end_turn" => FinishReason.Stop,
            "length" or "model_length" => FinishReason.MaxTokens,
            "content_filter" => FinishReason.ContentFilter,
            _ => FinishReason.Other,
        };
    }

    private void ReadChoices(ref Utf8JsonReader reader, bool isWhole)
    {
        while (reader.NextObject())
        {
            ReadChoice(ref reader, isWhole);
        }
    }

    private void ReadChoice(ref Utf8JsonReader reader, bool isWhole)
    {
        // Only the first choice counts. Its index nearly always comes first; where it does not, a copy looks ahead for it.
        Utf8JsonReader ahead = reader;
        while (ahead.NextProperty(out ReadOnlySpan<byte> name) && !name.SequenceEqual("index"u8))
        {
            ahead.Skip();
        }

        if (ahead.ReadCount() > 0)
        {
            reader.Skip();
            return;
        }

        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            // Perplexity repeats the whole message beside each delta.
            if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual(isWhole ? "message"u8 : "delta"u8))
            {
                _hasChoice = true;
                ReadMessage(ref reader, isWhole);
            }
            else if (name.SequenceEqual("finish_reason"u8))
            {
                ProviderFinish = reader.ReadText() ?? ProviderFinish;
            }
            else if (name.SequenceEqual("native_finish_reason"u8))
            {
                _cutOff |= reader.ReadText() is "length" or "max_tokens" or "MAX_TOKENS" or "max_output_tokens";
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private void ReadMessage(ref Utf8JsonReader reader, bool isWhole)
    {
        bool hasReasoning = false;
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (reader.TokenType == JsonTokenType.String && !reader.ValueSpan.IsEmpty)
            {
                bool isRefusal = name.SequenceEqual("refusal"u8);
                _refused |= isRefusal;
                if (isRefusal || name.SequenceEqual("content"u8))
                {
                    Append(Single(DeltaKind.Text), reader.ReadText());
                }
                else if (!hasReasoning && (name.SequenceEqual("reasoning_content"u8) || name.SequenceEqual("reasoning"u8)))
                {
                    // Some servers send the same text under both names.
                    hasReasoning = true;
                    AddReasoning(name.EndsWith("content"u8) ? "reasoning_content" : "reasoning", reader.ReadText());
                }
            }
            else if (reader.TokenType == JsonTokenType.StartArray)
            {
                ReadList(name, ref reader, isWhole);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("extra_content"u8))
            {
                (Parts.Find(static part => part.Data?["extra_content"] is not null && part.Kind is null) ?? Add(new(null))).Keep("extra_content", JsonTree.Read(ref reader));
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private void ReadList(scoped ReadOnlySpan<byte> name, ref Utf8JsonReader reader, bool isWhole)
    {
        while (reader.NextObject())
        {
            if (name.SequenceEqual("tool_calls"u8))
            {
                ReadCall(ref reader, isWhole);
            }
            else if (name.SequenceEqual("content"u8))
            {
                AddBlock(JsonTree.Read(ref reader));
            }
            else if (name.SequenceEqual("reasoning_details"u8))
            {
                (_details ??= new()).Add(JsonTree.Read(ref reader), mayContinue: !isWhole);
            }
            else if (name.SequenceEqual("annotations"u8))
            {
                Single(DeltaKind.Text).KeepInList("annotations", JsonTree.Read(ref reader));
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private void AddBlock(JsonTree block)
    {
        switch (block["type"]?.Text)
        {
            case "text" or "refusal":
                Append(Single(DeltaKind.Text), (block["text"] ?? block["refusal"])?.Text);
                break;
            case "thinking":
                AddReasoning("content", block["thinking"]?.Text ?? string.Concat(block["thinking"]?.Items.ConvertAll(static piece => piece["text"]?.Text) ?? []));
                break;
            case not null:
                Add(new(null) { Data = block });
                break;
        }
    }

    private void AddReasoning(string field, string? text)
    {
        PartDraft reasoning = Single(DeltaKind.Reasoning);
        reasoning.Data ??= JsonTree.Object("field", field);
        Append(reasoning, text);
    }
}
