namespace TypedTools;

/// <summary>The ways in which models say "no arguments".</summary>
internal static class CallArguments
{
    public static ReadOnlyMemory<byte> None { get; } = "{}"u8.ToArray();

    public static ReadOnlyMemory<byte> Normalize(ReadOnlyMemory<byte> arguments)
    {
        ReadOnlySpan<byte> trimmed = arguments.Span.Trim(" \t\r\n"u8);
        return trimmed.IsEmpty || trimmed.SequenceEqual("null"u8) ? None : arguments;
    }
}
