using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace TypedTools;

public abstract partial class Step
{
    private static ReadOnlySpan<byte> PromptSchema =>
        """{"type":"object","properties":{"prompt":{"type":"string","description":"The whole task. The agent sees nothing else of this conversation."}},"required":["prompt"],"additionalProperties":false}"""u8;

    /// <summary>Makes a sub-agent: a tool that runs this step on a prompt and returns its answer.</summary>
    /// <param name="name">The tool's name.</param>
    /// <param name="description">What the calling model is told that it does.</param>
    /// <param name="options">Its settings when something other than a run calls it, such as an MCP client; by default, those in the caller's services. In a run it shares the run's.</param>
    public Tool AsTool(string name, string description, RunOptions? options = null) =>
        new(Tool.FromSchema(name, description, PromptSchema.ToArray()).Definition, new AgentBinding(this, ReadPrompt, options));

    /// <summary>Makes a sub-agent whose input is typed and validated.</summary>
    /// <typeparam name="TInput">A <c>[StructuredOutput]</c> type that is a JSON object.</typeparam>
    /// <param name="name">The tool's name.</param>
    /// <param name="description">What the calling model is told that it does.</param>
    /// <param name="prompt">Words the input for the sub-agent. By default it gets the JSON.</param>
    /// <param name="options">Its settings when something other than a run calls it, such as an MCP client; by default, those in the caller's services. In a run it shares the run's.</param>
    public Tool AsTool<TInput>(string name, string description, Func<TInput, string>? prompt = null, RunOptions? options = null)
        where TInput : IStructuredOutput<TInput>
    {
        return new(Tool.FromSchema(name, description, TInput.OutputFormat.Schema).Definition, new AgentBinding(this, Read, options));

        bool Read(ReadOnlyMemory<byte> arguments, [NotNullWhen(true)] out Message? request, [NotNullWhen(false)] out string? error)
        {
            request = TInput.OutputFormat.TryRead(arguments, out TInput? input, out error) ? Ask(prompt?.Invoke(input) ?? Encoding.UTF8.GetString(arguments.Span)) : null;
            return request is not null;
        }
    }

    private static bool ReadPrompt(ReadOnlyMemory<byte> arguments, [NotNullWhen(true)] out Message? request, [NotNullWhen(false)] out string? error)
    {
        string? prompt = JsonLookup.FindString(arguments.Span, "prompt"u8);
        request = string.IsNullOrWhiteSpace(prompt) ? null : Ask(prompt);
        error = request is null ? "prompt: expected a string that is not empty." : null;
        return request is not null;
    }
}
