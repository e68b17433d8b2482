namespace TypedTools.Providers;

/// <summary>One JSON value of a reply. It is valid until the next is read.</summary>
/// <param name="json">The bytes.</param>
/// <param name="kind">How it arrived.</param>
internal readonly struct ReplyFrame(ReadOnlyMemory<byte> json, FrameKind kind)
{
    public ReadOnlyMemory<byte> Json { get; } = json;

    public FrameKind Kind { get; } = kind;

    public bool IsEmpty => Json.IsEmpty;
}

internal enum FrameKind
{
    Whole,
    Event,
    ErrorEvent,

    /// <summary>What was left when the stream closed, which may be half an event.</summary>
    LastEvent,
}
