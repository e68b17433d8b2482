using System.Text.Json;

namespace TypedTools.Providers;

// Reads an assistant's message, or a delta of one.
internal sealed partial class ChatReader
{
    /// <summary>Adds an assistant's message from a history.</summary>
    public void AddMessage(ReadOnlySpan<byte> json)
    {
        Utf8JsonReader reader = RawJson.Reader(json);
        reader.Read();
        ReadMessage(ref reader, isWhole: true);
    }

    /// <summary>The text of a thinking block, which is a string or a list of text blocks.</summary>
    private static string ThinkingOf(JsonTree block)
    {
        if (block["thinking"] is not { } thinking)
        {
            return "";
        }

        return thinking.Text ?? string.Concat(thinking.Items.ConvertAll(static piece => piece["text"]?.Text));
    }

    private void ReadMessage(ref Utf8JsonReader reader, bool isWhole)
    {
        // Some servers send the same reasoning under both of its names.
        bool hasReasoning = false;
        while (reader.NextProperty(out ReadOnlySpan<byte> name))
        {
            bool isText = reader.TokenType == JsonTokenType.String && !reader.ValueSpan.IsEmpty;
            if (isText && name.SequenceEqual("content"u8))
            {
                AppendText(reader.ReadText());
            }
            else if (isText && name.SequenceEqual("refusal"u8))
            {
                _refused = true;
                AppendText(reader.ReadText());
            }
            else if (isText && !hasReasoning && name.SequenceEqual("reasoning_content"u8))
            {
                hasReasoning = true;
                AppendReasoning("reasoning_content", reader.ReadText());
            }
            else if (isText && !hasReasoning && name.SequenceEqual("reasoning"u8))
            {
                hasReasoning = true;
                AppendReasoning("reasoning", reader.ReadText());
            }
            else if (reader.TokenType == JsonTokenType.StartArray)
            {
                ReadList(name, ref reader, isWhole);
            }
            else if (reader.TokenType == JsonTokenType.StartObject && name.SequenceEqual("extra_content"u8))
            {
                ReadExtraContent(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private void ReadExtraContent(ref Utf8JsonReader reader)
    {
        PartDraft? holder = Parts.Find(static part => part.Data?["extra_content"] is not null && part.Kind is null);
        holder ??= Add(new PartDraft(kind: null));
        holder.Keep("extra_content", JsonTree.Read(ref reader));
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
                _details ??= new ReasoningDetails();
                _details.Add(JsonTree.Read(ref reader), mayContinue: !isWhole);
            }
            else if (name.SequenceEqual("annotations"u8))
            {
                PartDraft text = GetOrAddPart(DeltaKind.Text);
                text.KeepInList("annotations", JsonTree.Read(ref reader));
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
                JsonTree? text = block["text"] ?? block["refusal"];
                AppendText(text?.Text);
                break;
            case "thinking":
                AppendReasoning("content", ThinkingOf(block));
                break;
            case not null:
                Add(new PartDraft(kind: null) { Data = block });
                break;
        }
    }

    private void AppendText(string? text)
    {
        PartDraft part = GetOrAddPart(DeltaKind.Text);
        Append(part, text);
    }

    private void AppendReasoning(string field, string? text)
    {
        PartDraft reasoning = GetOrAddPart(DeltaKind.Reasoning);
        reasoning.Data ??= JsonTree.Object("field", field);
        Append(reasoning, text);
    }
}
