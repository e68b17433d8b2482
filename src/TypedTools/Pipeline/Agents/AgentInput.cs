using System.Diagnostics.CodeAnalysis;

namespace TypedTools;

/// <summary>How a call's arguments become a sub-agent's request.</summary>
internal abstract class AgentInput
{
    public abstract ReadOnlyMemory<byte> Schema { get; }

    /// <summary>Reads the request, or says what is wrong with the arguments.</summary>
    public abstract bool TryRead(
        ReadOnlyMemory<byte> arguments,
        [NotNullWhen(true)] out Message? request,
        [NotNullWhen(false)] out string? error);

    /// <inheritdoc cref="ToolBinding.Normalize"/>
    public abstract ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments);
}
