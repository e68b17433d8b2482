using System.Diagnostics.CodeAnalysis;
using TypedTools.CompilerServices;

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
        string? prompt = FindPrompt(arguments);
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

    public override ReadOnlyMemory<byte>? Normalize(ReadOnlyMemory<byte> arguments)
    {
        var output = new JsonOutput([]);
        output.BeginObject();
        output.WriteName("prompt"u8);
        output.WriteString(FindPrompt(arguments));
        output.EndObject();
        return output.ToArray();
    }

    private static string? FindPrompt(ReadOnlyMemory<byte> arguments) =>
        JsonLookup.FindString(arguments.Span, "prompt"u8);
}
