using System.Diagnostics.CodeAnalysis;

namespace TypedTools;

/// <summary>The input of a sub-agent that takes one text.</summary>
internal sealed class PromptInput : AgentInput
{
    public override ReadOnlyMemory<byte> Schema { get; } = (
        """{"type":"object","properties":{"prompt":{"type":"string","description":"""u8
        + "\"The whole task. The agent sees nothing else of this conversation.\""u8
        + """}},"required":["prompt"],"additionalProperties":false}"""u8).ToArray();

    public override bool TryRead(
        ReadOnlyMemory<byte> arguments,
        [NotNullWhen(true)] out Message? request,
        [NotNullWhen(false)] out string? error)
    {
        string? prompt = JsonLookup.FindString(arguments.Span, "prompt"u8);
        if (string.IsNullOrWhiteSpace(prompt))
        {
            request = null;
            error = "prompt: expected a string that is not empty.";
            return false;
        }

        request = Message.User(prompt);
        error = null;
        return true;
    }
}
