using System.Text;
using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>Builds one reply from its frames. Whole and streamed replies take the same path, and so give the same message.</summary>
internal abstract class ReplyReader(WireRequest request)
{
    private const int MaxParts = 10_000;

    private readonly WrappedAnswer? _wrapped = request.Output?.Native is { IsWrapped: true } ? new() : null;
    private ModelDelta[] _deltas = [];
    private int _taken;
    private int _queued;

    /// <summary>Whether the provider has marked the end, so that nothing more need be read.</summary>
    public bool HasEnded { get; protected set; }

    protected WireRequest Request { get; } = request;

    protected List<PartDraft> Parts { get; } = [];

    /// <summary>Whether what has arrived is a whole reply.</summary>
    protected bool IsComplete { get; set; }

    protected string? ProviderFinish { get; set; }

    protected FinishReason Finish { get; set; }

    protected Usage Usage { get; set; }

    protected string? Id { get; set; }

    protected string? Model { get; set; }

    public void Read(ReplyFrame frame)
    {
        if (frame.Kind == FrameKind.ErrorEvent)
        {
            throw Error(frame.Json);
        }

        if (frame.Json.Span.SequenceEqual("[DONE]"u8))
        {
            HasEnded = true;
            OnDone();
            return;
        }

        try
        {
            Read(frame.Json, frame.Kind == FrameKind.Whole);
        }
        catch (Exception failure) when (Failures.IsMalformedJson(failure))
        {
            throw frame.Kind == FrameKind.LastEvent ? Request.EndedEarly() : Request.InvalidReply($"is not valid JSON: {ErrorReport.Excerpt(frame.Json.Span, Request)}", failure);
        }

        if (frame.Kind == FrameKind.Whole && !IsComplete)
        {
            throw Request.InvalidReply($"holds no answer: {ErrorReport.Excerpt(frame.Json.Span, Request)}");
        }
    }

    public bool TryTakeDelta(out ModelDelta delta)
    {
        if (_taken == _queued)
        {
            (_taken, _queued, delta) = (0, 0, default);
            return false;
        }

        delta = _deltas[_taken++];
        return true;
    }

    /// <summary>Gives the reply, or says why there is none.</summary>
    /// <param name="stray">What the body held outside its frames, which may be the reason.</param>
    public ModelReply Complete(ReadOnlyMemory<byte> stray)
    {
        if (!IsComplete)
        {
            throw JsonSyntax.IsObject(stray.Span) ? Error(stray) : Request.EndedEarly(ErrorReport.Excerpt(stray.Span, Request));
        }

        try
        {
            Close();
            bool hasCalls = Parts.Exists(static part => part.Kind == DeltaKind.Arguments);
            FinishReason finish = Finish is FinishReason.Stop or FinishReason.ToolCalls ? (hasCalls ? FinishReason.ToolCalls : FinishReason.Stop) : Finish;
            MarkCutOffCall();
            RestoreAnswer(hasCalls);
            return new() { Message = Message.Assistant(Build()), FinishReason = finish, ProviderFinishReason = ProviderFinish, Usage = Usage, Id = Id, Model = Model };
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

    protected abstract void Read(ReadOnlyMemory<byte> json, bool isWhole);

    /// <summary>Called at <c>[DONE]</c>.</summary>
    protected virtual void OnDone()
    {
    }

    /// <summary>Puts the last touches to the drafts.</summary>
    protected virtual void Close()
    {
    }

    /// <summary>Whether the last call may be unfinished although its arguments are valid JSON.</summary>
    protected virtual bool MayBePartial(string arguments) => arguments.AsSpan().Trim() is "" or "null" or "{}";

    protected ProviderException Error(ReadOnlyMemory<byte> json) => ErrorReport.Read(json, Request).ToException(Request);

    /// <summary>Parses a frame, and throws the error that it holds, if it holds one.</summary>
    protected JsonDocument Parse(ReadOnlyMemory<byte> json)
    {
        JsonDocument document = RawJson.Parse(json);
        if (document.RootElement.Get("error"u8).Exists() || document.RootElement.Get("type"u8).Is("error"u8))
        {
            document.Dispose();
            throw Error(json);
        }

        return document;
    }

    protected static PartDraft? FindAt(List<PartDraft> parts, int index)
    {
        int at = parts.Count - 1;
        while (at >= 0 && parts[at].Index != index)
        {
            at--;
        }

        return at < 0 ? null : parts[at];
    }

    /// <summary>Bounds the lists that each event searches.</summary>
    protected void CheckCount(int parts)
    {
        if (parts > MaxParts)
        {
            throw Request.InvalidReply($"has more than {MaxParts} parts.");
        }
    }

    protected PartDraft Add(PartDraft part)
    {
        Parts.Add(part);
        CheckCount(Parts.Count);
        return part;
    }

    protected PartDraft AddCall(string? id, string? name, int index = -1) => Add(new(DeltaKind.Arguments)
    {
        Id = string.IsNullOrEmpty(id) ? WireNames.NewCallId() : id,
        HasOwnId = string.IsNullOrEmpty(id),
        Name = name is null ? null : WireNames.Original(name, Request.Tools),
        Index = index,
    });

    /// <summary>The one part of this kind, for a wire whose messages have one of each.</summary>
    protected PartDraft Single(DeltaKind kind)
    {
        // Reasoning goes first and calls go last, in whatever order they arrive.
        int at = kind == DeltaKind.Text && Parts is [{ Kind: DeltaKind.Reasoning }, ..] ? 1 : 0;
        if (at == Parts.Count || Parts[at].Kind != kind)
        {
            Parts.Insert(at, new PartDraft(kind));
        }

        return Parts[at];
    }

    protected void Append(PartDraft part, string? text)
    {
        if (!string.IsNullOrEmpty(text))
        {
            part.Append(text);
            Emit(part.Kind, text, part);
        }
    }

    protected void Emit(DeltaKind? kind, string? text, PartDraft? part)
    {
        text = kind == DeltaKind.Text && text is not null && _wrapped is not null ? _wrapped.Unwrap(text) : text;
        if (kind is null || !Request.IsStreamed || string.IsNullOrEmpty(text))
        {
            return;
        }

        if (_queued == _deltas.Length)
        {
            Array.Resize(ref _deltas, Math.Max(2, _queued * 2));
        }

        _deltas[_queued++] = kind == DeltaKind.Arguments ? new(kind.Value, text) { CallId = part?.Id, ToolName = part?.Name ?? "" } : new(kind.Value, text);
    }

    /// <summary>Leaves a call that was cut off with its object unclosed, so that it cannot pass for one with no arguments.</summary>
    private void MarkCutOffCall()
    {
        if (Finish is FinishReason.MaxTokens or FinishReason.ContentFilter or FinishReason.Refusal
            && Parts.FindLast(static part => part.Kind is not null) is { Kind: DeltaKind.Arguments } call && MayBePartial(call.Text))
        {
            call.Text = call.Text.TrimEnd() is [.. var open, '}'] ? open : "{";
        }
    }

    private void RestoreAnswer(bool hasCalls)
    {
        foreach (PartDraft part in Parts)
        {
            if (part.Kind == DeltaKind.Text && !hasCalls && Request.Output is not null)
            {
                part.Text = Request.Output.Restore(part.Text);
            }
        }
    }

    private List<ContentPart> Build()
    {
        var parts = new List<ContentPart>(Parts.Count);
        foreach (PartDraft draft in Parts)
        {
            if (draft.Kind == DeltaKind.Arguments && Request.Wire.Format is WireFormat.ChatCompletions or WireFormat.Responses)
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

    /// <summary>A generated binder takes null for a default, but an imported tool expects arguments that fit its own schema.</summary>
    private void RemoveAddedNulls(PartDraft call)
    {
        for (int i = 0; i < Request.Tools.Count; i++)
        {
            if (Request.Tools[i] is { IsStrict: true, Binding: HandlerBinding } tool && tool.Name == call.Name && SchemaDialect.OpenAI.ForTool(tool.Definition).AddsNulls)
            {
                call.Text = Encoding.UTF8.GetString(AddedNulls.Remove(Encoding.UTF8.GetBytes(call.Text), tool.Definition));
            }
        }
    }
}
