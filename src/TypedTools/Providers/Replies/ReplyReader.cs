using System.Text.Json;

namespace TypedTools.Providers;

/// <summary>
/// Builds one reply from its frames. Whole and streamed replies take the same path, and so give the same message.
/// </summary>
internal abstract partial class ReplyReader(WireRequest request)
{
    private const int MaxParts = 10_000;

    private readonly WrappedAnswer? _wrapped =
        request.Output?.Native is { IsWrapped: true } ? new WrappedAnswer() : null;

    private DeltaQueue _deltas = new();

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
            Read(frame.Json, isWhole: frame.Kind == FrameKind.Whole);
        }
        catch (Exception failure) when (Failures.IsMalformedJson(failure))
        {
            throw frame.Kind == FrameKind.LastEvent
                ? Request.EndedEarly()
                : Request.InvalidReply($"is not valid JSON: {Excerpt(frame.Json)}", failure);
        }

        if (frame.Kind == FrameKind.Whole && !IsComplete)
        {
            throw Request.InvalidReply($"holds no answer: {Excerpt(frame.Json)}");
        }
    }

    public bool TryTakeDelta(out ModelDelta delta) => _deltas.TryTake(out delta);

    protected abstract void Read(ReadOnlyMemory<byte> json, bool isWhole);

    /// <summary>Called at <c>[DONE]</c>.</summary>
    protected virtual void OnDone()
    {
    }

    protected ProviderException Error(ReadOnlyMemory<byte> json) =>
        ErrorReport.Read(json, Request).ToException(Request);

    protected string? Excerpt(ReadOnlyMemory<byte> json) => ErrorReport.Excerpt(json.Span, Request);

    /// <summary>Parses a frame, and throws the error that it holds, if it holds one.</summary>
    protected JsonDocument Parse(ReadOnlyMemory<byte> json)
    {
        JsonDocument document = RawJson.Parse(json);
        JsonElement root = document.RootElement;
        if (root.Get("error"u8).Exists() || root.Get("type"u8).Is("error"u8))
        {
            document.Dispose();
            throw Error(json);
        }

        return document;
    }

    protected static PartDraft? FindAt(List<PartDraft> parts, int index)
    {
        for (int i = parts.Count - 1; i >= 0; i--)
        {
            if (parts[i].Index == index)
            {
                return parts[i];
            }
        }

        return null;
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

    protected PartDraft AddCall(string? id, string? name, int index = -1)
    {
        var call = new PartDraft(DeltaKind.Arguments)
        {
            Id = string.IsNullOrEmpty(id) ? WireNames.NewCallId() : id,
            HasMadeUpId = string.IsNullOrEmpty(id),
            Name = name is null ? null : WireNames.Original(name, Request.Tools),
            Index = index,
        };
        return Add(call);
    }

    /// <summary>The one part of this kind, for a wire whose messages have one of each.</summary>
    protected PartDraft GetOrAddPart(DeltaKind kind)
    {
        // Reasoning goes first and calls go last, in whatever order they arrive.
        bool followsReasoning = kind == DeltaKind.Text && Parts is [{ Kind: DeltaKind.Reasoning }, ..];
        int at = followsReasoning ? 1 : 0;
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

    /// <summary>Passes a piece of the reply on to the caller, if the request is streamed.</summary>
    protected void Emit(DeltaKind? kind, string? text, PartDraft? part)
    {
        if (kind == DeltaKind.Text && text is not null && _wrapped is not null)
        {
            text = _wrapped.Unwrap(text);
        }

        if (kind is null || !Request.IsStreamed || string.IsNullOrEmpty(text))
        {
            return;
        }

        ModelDelta delta = kind == DeltaKind.Arguments
            ? new ModelDelta(kind.Value, text) { CallId = part?.Id, ToolName = part?.Name ?? "" }
            : new ModelDelta(kind.Value, text);
        _deltas.Add(delta);
    }
}
