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

    protected override void Read(ReadOnlyMemory<byte> json, bool isWhole)
    {
        if (_head.TrySkip(json.Span, out ReadOnlySpan<byte> rest))
        {
            ReadAfterHead(json, rest, isWhole);
        }
        else
        {
            ReadFromStart(json, isWhole);
        }

        // OpenRouter, DeepSeek and vLLM each have a finish reason for their own failure.
        if (ProviderFinish is "error" or "insufficient_system_resource" or "abort")
        {
            throw Request.Failure(
                ProviderErrorKind.Unavailable,
                $"failed part of the way through its reply: {Excerpt(json)}");
        }

        if (ProviderFinish is not null || (isWhole && _hasChoice))
        {
            IsComplete = true;
        }
    }

    protected override void OnDone()
    {
        if (_hasChoice)
        {
            IsComplete = true;
        }
    }

    protected override void Close()
    {
        if (_details is not null)
        {
            PartDraft reasoning = GetOrAddPart(DeltaKind.Reasoning);
            reasoning.Keep("reasoning_details", _details.ToTree());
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

    // The reader throws if anything follows the value.
    private static void CheckEnd(ref Utf8JsonReader reader) => reader.Read();

    /// <summary>
    /// The index nearly always comes first; where it does not, a copy of the reader looks ahead for it.
    /// </summary>
    private static bool IsFirstChoice(in Utf8JsonReader reader)
    {
        Utf8JsonReader ahead = reader;
        while (ahead.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual("index"u8))
            {
                int index = ahead.ReadCount();
                return index <= 0;
            }

            ahead.Skip();
        }

        return true;
    }

    private void ReadFromStart(ReadOnlyMemory<byte> json, bool isWhole)
    {
        ReadOnlySpan<byte> input = json.Span;
        Utf8JsonReader reader = RawJson.Reader(input);
        if (reader.TryEnterObject())
        {
            ReadProperties(ref reader, input, json, isWhole, keepsHead: !isWhole);
        }

        CheckEnd(ref reader);
    }

    private void ReadAfterHead(ReadOnlyMemory<byte> json, ReadOnlySpan<byte> rest, bool isWhole)
    {
        var reader = new Utf8JsonReader(rest, isFinalBlock: true, _head.State);
        ReadChoices(ref reader, isWhole);
        ReadProperties(ref reader, rest, json, isWhole, keepsHead: false);
        CheckEnd(ref reader);
    }

    /// <summary>
    /// Reads the properties of <paramref name="json"/>, of which the reader has <paramref name="input"/>.
    /// </summary>
    private void ReadProperties(
        ref Utf8JsonReader reader,
        scoped ReadOnlySpan<byte> input,
        ReadOnlyMemory<byte> json,
        bool isWhole,
        bool keepsHead)
    {
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (reader.TokenType == JsonTokenType.StartArray && name.SequenceEqual("choices"u8))
            {
                if (keepsHead)
                {
                    _head.Keep(input, in reader);
                }

                ReadChoices(ref reader, isWhole);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("usage"u8))
            {
                Usage = ChatUsage.Read(ref reader);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("x_groq"u8))
            {
                Range value = reader.SkipValue();
                Usage = ChatUsage.ReadInside(input[value]) ?? Usage;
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
    }

    private void ReadChoices(ref Utf8JsonReader reader, bool isWhole)
    {
        while (reader.NextObject())
        {
            if (IsFirstChoice(in reader))
            {
                ReadChoice(ref reader, isWhole);
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private void ReadChoice(ref Utf8JsonReader reader, bool isWhole)
    {
        // Perplexity repeats the whole message beside each delta.
        ReadOnlySpan<byte> messageName = isWhole ? "message"u8 : "delta"u8;
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual(messageName))
            {
                _hasChoice = true;
                ReadMessage(ref reader, isWhole);
            }
            else if (name.SequenceEqual("finish_reason"u8))
            {
                string? reason = reader.ReadText();
                ProviderFinish = reason ?? ProviderFinish;
            }
            else if (name.SequenceEqual("native_finish_reason"u8))
            {
                string? reason = reader.ReadText();
                if (reason is "length" or "max_tokens" or "MAX_TOKENS" or "max_output_tokens")
                {
                    _cutOff = true;
                }
            }
            else
            {
                reader.Skip();
            }
        }
    }
}
