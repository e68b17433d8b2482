using System.Text;

namespace TypedTools.Providers;

// Turns the drafts into a reply, once all of it has arrived.
internal abstract partial class ReplyReader
{
    /// <summary>Gives the reply, or says why there is none.</summary>
    /// <param name="stray">What the body held outside its frames, which may be the reason.</param>
    public ModelReply Complete(ReadOnlyMemory<byte> stray)
    {
        if (!IsComplete)
        {
            throw JsonSyntax.IsObject(stray.Span) ? Error(stray) : Request.EndedEarly(Excerpt(stray));
        }

        try
        {
            Close();
            bool hasCalls = Parts.Exists(static part => part.Kind == DeltaKind.Arguments);
            MarkCutOffCall();
            if (!hasCalls)
            {
                RestoreAnswer();
            }

            return new ModelReply
            {
                Message = Message.Assistant(Build()),
                FinishReason = FinalReason(hasCalls),
                ProviderFinishReason = ProviderFinish,
                Usage = Usage,
                Id = Id,
                Model = Model,
            };
        }
        catch (Exception failure) when (Failures.IsMalformedJson(failure))
        {
            throw Request.InvalidReply("holds a block that is not valid JSON.", failure);
        }
    }

    /// <summary>The parts of an assistant's message that was read from a history.</summary>
    public List<ContentPart> ToParts()
    {
        Close();
        return Build();
    }

    /// <summary>Puts the last touches to the drafts.</summary>
    protected virtual void Close()
    {
    }

    /// <summary>Whether the last call may be unfinished although its arguments are valid JSON.</summary>
    protected virtual bool MayBePartial(string arguments) => arguments.AsSpan().Trim() is "" or "null" or "{}";

    private FinishReason FinalReason(bool hasCalls)
    {
        if (Finish is not (FinishReason.Stop or FinishReason.ToolCalls))
        {
            return Finish;
        }

        return hasCalls ? FinishReason.ToolCalls : FinishReason.Stop;
    }

    /// <summary>
    /// Leaves a call that was cut off with its object unclosed, so that it cannot pass for one with no arguments.
    /// </summary>
    private void MarkCutOffCall()
    {
        if (Finish is not (FinishReason.MaxTokens or FinishReason.ContentFilter or FinishReason.Refusal))
        {
            return;
        }

        PartDraft? last = Parts.FindLast(static part => part.Kind is not null);
        if (last is { Kind: DeltaKind.Arguments } && MayBePartial(last.Text))
        {
            string arguments = last.Text.TrimEnd();
            last.Text = arguments.EndsWith('}') ? arguments[..^1] : "{";
        }
    }

    private void RestoreAnswer()
    {
        if (Request.Output is not { } output)
        {
            return;
        }

        foreach (PartDraft part in Parts)
        {
            if (part.Kind == DeltaKind.Text)
            {
                part.Text = output.Restore(part.Text);
            }
        }
    }

    private List<ContentPart> Build()
    {
        bool isOpenAIWire = Request.Wire.Format is WireFormat.ChatCompletions or WireFormat.Responses;
        var parts = new List<ContentPart>(Parts.Count);
        foreach (PartDraft draft in Parts)
        {
            if (isOpenAIWire && draft.Kind == DeltaKind.Arguments)
            {
                RemoveAddedNulls(draft);
            }

            if (draft.ToPart(Request.Owner) is { } part)
            {
                parts.Add(part);
            }
        }

        return parts;
    }

    /// <summary>
    /// A generated binder takes null for a default, but an imported tool expects arguments that fit its own schema.
    /// </summary>
    private void RemoveAddedNulls(PartDraft call)
    {
        for (int i = 0; i < Request.Tools.Count; i++)
        {
            Tool tool = Request.Tools[i];
            bool isStrictImport = tool is { IsStrict: true, Binding: HandlerBinding };
            if (isStrictImport && tool.Name == call.Name && SchemaDialect.OpenAI.ForTool(tool.Definition).AddsNulls)
            {
                byte[] arguments = Encoding.UTF8.GetBytes(call.Text);
                call.Text = Encoding.UTF8.GetString(AddedNulls.Remove(arguments, tool.Definition));
            }
        }
    }
}
